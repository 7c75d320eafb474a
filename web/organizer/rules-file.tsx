import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { FileButton } from "../common/controls.js";
import type { Picked } from "../common/files.js";
import { useTask } from "../common/hooks.js";
import { TaskState } from "./frame.js";
import { office } from "./office.js";
import type { StepProps } from "./step.js";

/** Loads a rules file in place of the settings, and asks for any file that it names. */
export function RulesFile({
  view,
  settings,
  replace,
  onLoaded,
}: StepProps & { onLoaded?(): void }): JSX.Element {
  const task = useTask();
  const [loaded, setLoaded] = useState("");
  const load = (picked: Picked[]): Promise<void> =>
    task.run("Reading the rules", async () => {
      replace((await office.loadRules(picked)) ?? { ...settings });
      setLoaded(`Loaded ${picked.map(([name]) => name).join(" and ")}.`);
      onLoaded?.();
    });
  return (
    <div>
      <div class="actions">
        <FileButton isMany label="Load a rules file" onFiles={load} />
        {view.missing.length > 0 && (
          <FileButton isMany isPrimary label={`Choose ${view.missing.join(" and ")}`} onFiles={load} />
        )}
        <span class="small quiet" role="status">
          {loaded || "Optional: one saved from an earlier draw fills in these steps."}
        </span>
      </div>
      <TaskState task={task} />
    </div>
  );
}
