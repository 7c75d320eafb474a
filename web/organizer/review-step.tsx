import type { JSX } from "preact";
import { Banner, Trouble, Working } from "../common/banner.js";
import { blobOf, saveFile } from "../common/files.js";
import { useAnswer } from "../common/hooks.js";
import { Facts } from "../common/table.js";
import { asSentence, formatWhen } from "../common/words.js";
import { config, office } from "./office.js";
import { Counts } from "./problems.js";
import type { StepProps } from "./step.js";
import type { Plan } from "./time-step.js";

/** The last step: everything that will be sealed, in plain words. */
export function ReviewStep({ view, settings, plan }: StepProps & { plan: Plan }): JSX.Element {
  const { value, error } = useAnswer(() => office.explain(settings), [settings]);
  const idColumns =
    view.columns.id.columns.map((column) => `“${view.headers[column]}”`).join(" and ") || "row number";
  const chain: string | undefined = JSON.parse(config.trust).chains?.[0]?.metadata.beaconID;
  return (
    <div>
      <Facts
        pairs={[
          ["Title", <bdi>{settings.title}</bdi>],
          ["Held by", <bdi>{settings.organizer}</bdi>],
          ["Draw time", formatWhen(new Date(plan.when).getTime())],
          [
            "Decided by",
            chain
              ? `The beacon ${chain}, which this site chose in place of public drand`
              : "drand, a public source of random numbers that nobody can know beforehand",
          ],
          [
            "Lookup",
            settings.lookup === "open"
              ? `By ${idColumns} alone: anybody who knows it can look`
              : `By ${idColumns}, with a secret receipt code`,
          ],
        ]}
      />
      <h2>The rules, as applicants will read them</h2>
      <Trouble error={error} />
      {!value && !error && <Working label="Weighing the rules" />}
      <ul>
        {value?.sentences.map((sentence) => (
          <li>{sentence}</li>
        ))}
      </ul>
      <Counts view={view} />
      {value && value.warnings.length > 0 && (
        <Banner tone="care" title="Worth a second look">
          {value.warnings.map((warning) => (
            <p>{asSentence(warning)}</p>
          ))}
        </Banner>
      )}
      <Banner tone="calm" title="Sealing fixes the list and the rules for good">
        <p>
          Each entry's size, priority and choices become public. Names, emails and all other columns do not.
          Nothing is published until you say so on the next page.
        </p>
        <p>Unsure? Rehearse first: it shows a sample result, and decides nothing.</p>
      </Banner>
      <button
        type="button"
        class="slight"
        onClick={() => saveFile("rules.json", blobOf(`${JSON.stringify(settings, null, 2)}\n`))}
      >
        Save these rules for next time
      </button>
    </div>
  );
}
