// What all bundles share: esbuild's settings, and the licences of the packages inside them.
import { readdirSync, readFileSync } from "node:fs";
import { build } from "esbuild";

export function bundle(options) {
  return build({
    bundle: true,
    metafile: true,
    logLevel: "warning",
    legalComments: "none",
    // Paths get into the output, and must not depend on where a linked node_modules really lies.
    preserveSymlinks: true,
    loader: { ".csv": "text" },
    ...options,
  });
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder)
    .sort()
    .find((found) => /^licen[cs]e/i.test(found));
  const text = file
    ? readFileSync(`${folder}/${file}`, "utf8").replaceAll("\r", "").trim()
    : `Licence: ${license}`;
  // The notices stand inside comments, in JavaScript and in HTML.
  return `${name} ${version}\n\n${text.replaceAll("*/", "* /").replace(/-{2,}/g, "-")}\n`;
}

/** Returns Sealdraw's own licence, and that of each package of which these builds hold some part. */
export function noticesOf(builds) {
  const inputs = builds.flatMap(({ metafile }) =>
    Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs)),
  );
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return [".", ...[...folders].sort()].map(noticeOf).join("\n========\n\n");
}
