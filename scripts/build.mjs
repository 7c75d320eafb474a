// Builds everything into dist/. The output depends on the sources and the lock file alone.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";

const node = { bundle: true, format: "esm", platform: "node", target: "node20.19", logLevel: "warning" };

// Bundled CommonJS packages call require() for Node's own modules.
const requireShim =
  'import { createRequire as makeRequire } from "node:module";\nconst require = makeRequire(import.meta.url);';

rmSync("dist", { recursive: true, force: true });

// The command is bundled with its packages, since loading them file by file is most of a small draw's time.
await build({
  ...node,
  entryPoints: { cli: "src/cli/main.ts" },
  outdir: "dist",
  splitting: true,
  chunkNames: "cli-[name]-[hash]",
  external: ["libsql"],
  banner: { js: requireShim },
});
chmodSync("dist/cli.js", 0o755);

await build({
  ...node,
  entryPoints: ["src/index.ts"],
  outdir: "dist/lib",
  splitting: true,
  packages: "external",
});

if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], {
    stdio: "inherit",
  });
}
