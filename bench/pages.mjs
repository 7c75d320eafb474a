// The pages, in Chromium.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { CHROMIUM, launchChromium } from "../test/support/chromium.mjs";
import { drawn } from "./commands.mjs";
import { startHost } from "./hosting.mjs";
import { figure, inRepository, row, summary } from "./measure.mjs";

const ENCHANTMENTS = inRepository("../shared/data/lotteries/enchantments-2021.xlsx");

/** In the page: notes the longest time for which its own thread did not answer a timer. */
function watchStalls() {
  let last = performance.now();
  window.longestStallMs = 0;
  setInterval(() => {
    window.longestStallMs = Math.max(window.longestStallMs, performance.now() - last);
    last = performance.now();
  }, 10);
}

/** In the worker: Chromium's throttle leaves workers alone, so the time that one spends is noted, to be scaled. */
async function visit(browser, address, slowdown) {
  const context = await browser.newContext();
  const page = await context.newPage();
  const scripts = new Set();
  context.on(
    "request",
    (request) => request.url().endsWith(".js") && scripts.add(request.url().split("/").at(-1)),
  );
  await page.addInitScript(watchStalls);
  await (await context.newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: slowdown });
  await page.goto(address);
  const { atMs, stallMs } = await page.evaluate(async () => {
    while (!document.querySelector("[data-verdict]")) await new Promise((resolve) => setTimeout(resolve, 5));
    if (!document.querySelector("[data-verdict=rehearsal]")) throw new Error(document.body.innerText);
    return { atMs: performance.now(), stallMs: window.longestStallMs };
  });
  await context.close();
  const bytes = [...scripts].reduce(
    (sum, name) => sum + gzipSync(readFileSync(inRepository(`dist/web/assets/${name}`))).length,
    0,
  );
  return { seconds: atMs / 1000, mb: 0, stallMs, kb: bytes / 1000 };
}
