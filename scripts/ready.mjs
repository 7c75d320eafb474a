// Makes a clone ready to run: installs the dependencies if they are missing, and builds.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/esbuild"))
  execSync("npm ci --include=dev --ignore-scripts", { stdio: "inherit" });
await import("./build.mjs");
