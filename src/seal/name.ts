// A draw's name: one key signs each name once.

/** Returns a name made from a title that is not yet taken: `spring-run`, then `spring-run-2`. */
export function freeName(title: string, isTaken: (name: string) => boolean): string {
  const plain = title.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const stem =
    plain
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 56)
      .replace(/^-|-$/g, "") || "draw";
  let name = stem;
  for (let copy = 2; isTaken(name); copy++) name = `${stem}-${copy}`;
  return name;
}
