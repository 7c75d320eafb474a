// The forms in which a visitor says what they know from outside the draw's files.
import type { JSX } from "preact";
import { Trouble } from "../common/banner.js";
import { Field, FileButton, onFields } from "../common/controls.js";
import { useTask } from "../common/hooks.js";
import { formatWhen } from "../common/words.js";
import type { Checked, Statement } from "./checking.js";

interface Props {
  checked: Checked;
  statement: Statement;
  onStatement(statement: Statement): void;
}

/** Returns the 64 hex digits in what was pasted: a hash in groups, a link, or a whole announcement. */
function hashIn(text: string): string | undefined {
  const tight = text.replace(/\s/g, "").toLowerCase();
  return (/^([0-9a-f]{64})$/.exec(tight) ?? /commitment[:=]([0-9a-f]{64})/.exec(tight))?.[1];
}

/** Asks when the visitor got the commitment. The draw's own is never filled in: that would prove nothing. */
export function Settle({ checked, statement, onStatement }: Props): JSX.Element {
  const task = useTask();
  const submit = onFields(({ commitment: typed = "", when = "" }) => {
    const commitment = hashIn(typed);
    // A message dated 18:00 may have come as late as 18:00:59.
    const seenAtMs = new Date(when).getTime() + 59_999;
    if (!commitment)
      return task.fail("a commitment is 64 letters and digits; copy all of it from your message");
    if (!(seenAtMs - 60_000 < Date.now()))
      return task.fail("that time has not come yet; give the date of the message");
    task.fail(undefined);
    onStatement({ ...statement, commitment, seenAtMs });
  });
  const { dueMs, report } = checked;
  const isLate = report.verdict === "unproven" && statement.seenAtMs !== undefined;
  return (
    <section class="screen-only">
      <h2>When were you told of this draw?</h2>
      <p>
        Your receipt, or the organizer's announcement, holds a long code called the commitment. It is a
        fingerprint of the list and the rules.
        {dueMs !== undefined && ` If you had it before ${formatWhen(dueMs)}, they were fixed in time.`}
      </p>
      <form onSubmit={submit}>
        <Field label="Commitment" hint="Copy it from your own message, not from this page.">
          <input
            name="commitment"
            required
            defaultValue={statement.commitment ?? ""}
            autocomplete="off"
            spellcheck={false}
          />
        </Field>
        <Field label="When you got that message" hint="Its date and time, by your own clock.">
          <input name="when" type="datetime-local" required />
        </Field>
        <button type="submit" class="primary">
          Check the time
        </button>
      </form>
      <Trouble error={task.error} />
      <p role="status">
        {isLate &&
          "That is the right commitment, but you did not have it before the draw, so it settles nothing. Somebody who was told earlier can still check."}
      </p>
    </section>
  );
}

/** The page's counterpart of `--trust`, `--organizer` and `--name`. */
export function TrustForm({ statement, onStatement }: Omit<Props, "checked">): JSX.Element {
  const submit = onFields(({ organizer = "", name = "" }) =>
    onStatement({
      ...statement,
      organizer: organizer.replace(/\s/g, "").toLowerCase() || undefined,
      name: name.trim() || undefined,
    }),
  );
  return (
    <details class="screen-only">
      <summary>For auditors: trust a log or another beacon</summary>
      <p>
        A trust file names the logs, beacon chains and timestamp roots that you rely on. Never take it from
        the draw that you are checking.
      </p>
      <div class="actions">
        <FileButton
          label="Choose a trust file"
          accept=".json"
          onFiles={async ([picked]) => onStatement({ ...statement, trust: await picked![1].text() })}
        />
        <span role="status">{statement.trust !== undefined && "Your trust file is in use."}</span>
      </div>
      <p>A log counts once you say which draw you mean. The announcement gives both of these.</p>
      <form onSubmit={submit}>
        <Field label="Organizer's key">
          <input name="organizer" autocomplete="off" spellcheck={false} />
        </Field>
        <Field label="Draw's name">
          <input name="name" autocomplete="off" autocapitalize="none" spellcheck={false} />
        </Field>
        <button type="submit">Check again</button>
      </form>
    </details>
  );
}
