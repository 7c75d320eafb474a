import type { JSX } from "preact";
import { Banner } from "../common/banner.js";
import type { DeskView } from "./desk-work.js";
import { Title } from "./frame.js";
import { People } from "./people.js";

/** A sample result of the draw that is being set up. */
export function Rehearsal({ view, onBack }: { view: DeskView; onBack(): void }): JSX.Element {
  return (
    <div>
      <Title text="A rehearsal" />
      <Banner tone="care" title="This result decides nothing">
        <p>
          It is what one draw could look like with your list and rules. Nothing was published, and the real
          draw will come out differently.
        </p>
        <button type="button" class="primary" onClick={onBack}>
          Back to setting up
        </button>
      </Banner>
      <People view={view} />
    </div>
  );
}
