// Inputs that both pages use.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { chosenFiles, droppedFiles, type Picked } from "./files.js";

export function Field({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: string | undefined;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child
    <label class="field">
      <b>{label}</b>
      {hint && <small>{hint}</small>}
      {children}
    </label>
  );
}

/** Returns a form's submit handler. The form is never sent anywhere: its fields go to `take`. */
export function onFields(take: (fields: Record<string, string>) => void): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    take(Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Record<string, string>);
  };
}

/** Returns an input's handler, which is given its text. */
export function onText(take: (text: string) => void): (event: Event) => void {
  return (event) => take((event.target as HTMLInputElement).value);
}

interface SelectProps {
  value: string;
  options: readonly (readonly [value: string, label: string])[];
  onPick(value: string): void;
  label?: string;
}

export function Select({ value, options, onPick, label }: SelectProps): JSX.Element {
  return (
    <select value={value} onChange={onText(onPick)} aria-label={label}>
      {options.map(([each, text]) => (
        <option value={each} selected={each === value}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** Text that is meant to be pasted somewhere else. */
export function Copyable({ text, what }: { text: string; what: string }): JSX.Element {
  const [said, setSaid] = useState("");
  async function copy(event: Event): Promise<void> {
    const shown = (event.target as HTMLElement).closest("div")!.querySelector("pre")!;
    try {
      await navigator.clipboard.writeText(text);
      setSaid("Copied.");
    } catch {
      // Pages without HTTPS have no clipboard.
      getSelection()?.selectAllChildren(shown);
      setSaid("Selected. Now copy it.");
    }
  }
  return (
    <div>
      <pre>{text}</pre>
      <p class="screen-only">
        <button type="button" class="slight" onClick={copy}>
          Copy {what}
        </button>{" "}
        <span role="status" class="small">
          {said}
        </span>
      </p>
    </div>
  );
}

interface PickerProps {
  label: string;
  onFiles(files: Picked[]): void;
  accept?: string;
  isFolder?: boolean;
  isMany?: boolean;
  isPrimary?: boolean;
}

export function FileButton({
  label,
  onFiles,
  accept,
  isFolder,
  isMany,
  isPrimary,
}: PickerProps): JSX.Element {
  function take(event: Event): void {
    const input = event.target as HTMLInputElement;
    const files = chosenFiles(input.files);
    // So that the same file can be chosen again, once it has been corrected.
    input.value = "";
    if (files.length > 0) onFiles(files);
  }
  return (
    <label class={isPrimary ? "button primary" : "button"}>
      {label}
      <input
        class="unseen"
        type="file"
        accept={accept}
        multiple={isMany}
        onInput={take}
        {...(isFolder ? { webkitdirectory: true } : {})}
      />
    </label>
  );
}

interface DropProps {
  label: string;
  onFiles(files: Picked[]): void;
  onError(error: unknown): void;
  children?: ComponentChildren;
}

/** A place to drop files. Its children are the buttons that do the same for those who do not drag. */
export function DropZone({ label, onFiles, onError, children }: DropProps): JSX.Element {
  const [isOver, setOver] = useState(false);
  function track(event: DragEvent): void {
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop")
      droppedFiles(event.dataTransfer!).then((files) => files.length > 0 && onFiles(files), onError);
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the buttons inside serve keyboards
    <div class={isOver ? "drop over" : "drop"} onDragOver={track} onDragLeave={track} onDrop={track}>
      <b>{label}</b>
      <div class="actions">{children}</div>
    </div>
  );
}
