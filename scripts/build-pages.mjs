// Builds the pages: the host's, as cacheable files, and verify.html, as one file.
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { bundle, noticesOf } from "./bundle.mjs";

const browser = { platform: "browser", target: ["chrome110", "firefox115", "safari16"], minify: true };

/** Returns the names of an entry point's file, and of those that it imports at once. */
function filesOf({ metafile }, entryPoint) {
  const [path, { imports }] = Object.entries(metafile.outputs).find(
    ([, output]) => output.entryPoint === entryPoint,
  );
  return [path, ...imports.filter(({ kind }) => kind === "import-statement").map((found) => found.path)].map(
    (name) => basename(name),
  );
}

async function buildForHost(out, name, main) {
  const options = {
    ...browser,
    format: "esm",
    splitting: true,
    outdir: `${out}/web/assets`,
    chunkNames: `${name}-part-[hash]`,
  };
  const workerPath = `web/${name}/worker.ts`;
  const worker = await bundle({ ...options, entryPoints: [workerPath], entryNames: `${name}-worker-[hash]` });
  const define = { WORKER_FILE: JSON.stringify(filesOf(worker, workerPath)[0]) };
  const page = await bundle({ ...options, entryPoints: [main], entryNames: `${name}-[hash]`, define });
  return { builds: [worker, page], files: filesOf(page, main) };
}

async function buildOneFile(out) {
  const inMemory = { ...browser, write: false, format: "iife", outdir: out };
  const worker = await bundle({ ...inMemory, entryPoints: ["web/applicant/worker.ts"] });
  const define = { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) };
  const page = await bundle({ ...inMemory, entryPoints: ["web/applicant/main-file.tsx"], define });
  const sheet = await bundle({ ...inMemory, entryPoints: ["web/common/style.css"] });
  const [script, style] = [page, sheet].map(({ outputFiles }) => outputFiles[0].text);
  if (/<!--|<\/script/i.test(script)) throw new Error("the script cannot stand inside a script element");

  const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  // It may connect anywhere, since the visitor says where the draw is.
  const policy = `default-src 'none'; script-src ${hash(script)}; worker-src blob:; style-src ${hash(style)}; img-src data:; connect-src https: http:; base-uri 'none'; form-action 'none'`;
  const parts = {
    title: "Check a draw · Sealdraw",
    head: `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<style>${style}</style>`,
    nav: "",
    main: "<noscript><h1>Check a draw</h1><p>This page checks a draw in your browser, so it needs JavaScript.</p></noscript>",
    scripts: `<script>${script}</script>\n<!--\n${noticesOf([worker, page])}-->`,
  };
  writeFileSync(
    `${out}/verify.html`,
    readFileSync("web/shell.html", "utf8").replace(/<!--(\w+)-->/g, (_, name) => parts[name]),
  );
  return policy;
}

/** Returns the builds whose packages need a notice. */
export async function buildPages(out) {
  const applicant = await buildForHost(out, "applicant", "web/applicant/main-host.tsx");
  const organizer = await buildForHost(out, "organizer", "web/organizer/main.tsx");
  const stylePath = "web/common/style.css";
  const style = await bundle({
    ...browser,
    entryPoints: [stylePath],
    outdir: `${out}/web/assets`,
    entryNames: "[name]-[hash]",
  });
  const manifest = {
    style: filesOf(style, stylePath)[0],
    applicant: applicant.files,
    organizer: organizer.files,
    filePolicy: await buildOneFile(out),
  };
  writeFileSync(`${out}/web/manifest.json`, JSON.stringify(manifest));
  copyFileSync("web/shell.html", `${out}/web/shell.html`);
  return [...applicant.builds, ...organizer.builds];
}
