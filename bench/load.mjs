// A results day: many visitors load a draw's page and files, first alone, then while the host verifies a large upload.
import { Agent, get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { withHost } from "./hosting.mjs";
import { figure, row } from "./measure.mjs";

const VISITORS = 32;
const FILES = "commitment.json commitment.sig entries.csv beacon.json results.csv evidence/log-1.json".split(
  " ",
);
/** The verifier asks for these too, and is rightly told that there are none. */
const ABSENT = "names.csv amendments.jsonl withdrawal.sig evidence/log-2.json evidence/timestamp-1.tsr".split(
  " ",
);

/** Gives what one visit asks for, each with the status that it should get. */
async function visitOf(page) {
  const html = await (await fetch(page)).text();
  const assets = new Set(html.match(/(\.\.\/)+assets\/[\w.-]+/g));
  return [
    ...["", ...assets, ...FILES].map((name) => [new URL(name, page), 200]),
    ...ABSENT.map((name) => [new URL(name, page), 404]),
  ];
}

/** Gives the status, once the whole answer has come; or 0 if it broke off. */
function ask(url, agent) {
  return new Promise((resolve) => {
    get(url, { agent, headers: { "accept-encoding": "gzip" }, timeout: 30_000 }, (response) => {
      response.resume().on("close", () => resolve(response.complete ? response.statusCode : 0));
    })
      .on("timeout", function () {
        this.destroy();
      })
      .on("error", () => resolve(0));
  });
}

/** Keeps the visitors coming until the work is done. */
async function underLoad(name, visit, work) {
  const [agent, times, start] = [new Agent({ keepAlive: true }), [], performance.now()];
  let [errors, isOver] = [0, false];
  async function visitor(first) {
    for (let at = first; !isOver; at++) {
      const [[url, status], asked] = [visit[at % visit.length], performance.now()];
      if ((await ask(url, agent)) !== status) errors++;
      times.push(performance.now() - asked);
    }
  }
  const visitors = Array.from({ length: VISITORS }, (_, first) => visitor(first));
  await work().finally(() => {
    isOver = true;
  });
  await Promise.all(visitors);
  agent.destroy();
  const seconds = (performance.now() - start) / 1000;
  const p99 = times.sort((a, b) => a - b)[Math.floor(times.length * 0.99)];
  if (errors > 0) process.exitCode = 1;
  row(
    name,
    figure(times.length / seconds, " requests/s"),
    `p99 ${figure(p99, " ms")}`,
    `${errors} errors in ${figure(seconds, " s")}`,
  );
}

export function load(folder) {
  return withHost(folder, async (host) => {
    const visit = await visitOf(await host.drawn("small", 10_000));
    const publish = await host.seal("large", 1_000_000, 3600);
    console.log(
      `\nThe host: ${VISITORS} connections repeat the ${visit.length} requests of a visit to a draw of 10,000`,
    );
    await underLoad("alone", visit, () => sleep(10_000));
    await underLoad("while 1,000,000 are published", visit, publish);
  });
}
