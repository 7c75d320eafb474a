import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const DATA = fileURLToPath(new URL("../../../shared/data/", import.meta.url));

/** Other people's public files, which are kept beside the checkout and never in it. */
export const sharedData = (path) => DATA + path;

/** For `describe.skipIf`: true, with a line that says so, where the file is absent. */
export function lacksSharedData(path) {
  if (existsSync(sharedData(path))) return false;
  process.stderr.write(`Skipping the tests that need ../shared/data/${path}: it is not there.\n`);
  return true;
}
