// Times and messages, as pages show them.

/** Returns a time by the visitor's own clock, with its zone. */
export function formatWhen(timeMs: number): string {
  const options = { dateStyle: "long", timeStyle: timeMs % 60_000 === 0 ? "short" : "medium" } as const;
  const zone = new Intl.DateTimeFormat("en-GB", { timeZoneName: "short" })
    .formatToParts(timeMs)
    .at(-1)!.value;
  return `${new Intl.DateTimeFormat("en-GB", options).format(timeMs)} ${zone}`;
}

/** Returns one of the library's lowercase messages as a sentence. A file's name keeps its case. */
export function asSentence(message: string): string {
  const opened = /^\S*[./]\w/.test(message) ? message : message.charAt(0).toUpperCase() + message.slice(1);
  return /[.!?]$/.test(opened) ? opened : `${opened}.`;
}
