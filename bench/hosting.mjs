// Starts a host for the benchmark, on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { CLI, envIn } from "./measure.mjs";

export async function startHost(folder, ...flags) {
  const child = spawn(process.execPath, [CLI, "serve", "--port", "0", "--data", "host", ...flags], {
    cwd: folder,
    env: envIn(folder),
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [greeting] = await once(child.stdout, "data");
  return { url: /Serving at (\S+)/.exec(greeting)[1], stop: () => child.kill() && once(child, "close") };
}
