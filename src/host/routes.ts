// The addresses of a host, shared by the server, the CLI and the pages.
import type { DrawRecord } from "../../verifier/commitment.js";

/** Returns the address of a draw's page and files on a host, whose address ends in a slash. */
export function pageAddress(
  host: string,
  { organizer, name }: Pick<DrawRecord, "name"> & { organizer: { key: string } },
): string {
  return `${host}d/${organizer.key}/${name}/`;
}
