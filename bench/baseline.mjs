// The yardstick: hash so many ids with node:crypto, and sort the hex strings.
import { createHash } from "node:crypto";

const hashes = [];
for (let index = 0; index < Number(process.argv[2]); index++) {
  hashes.push(createHash("sha256").update(index.toString(16).padStart(40, "0")).digest("hex"));
}
hashes.sort();
