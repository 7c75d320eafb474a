// commit, draw and verify on long lists.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CLI, figure, inRepository, row, summary, timed, writeApplicants } from "./measure.mjs";

const MILLION = 1_000_000;
const RUNS = 3;

/** Against the baseline, and in MB. */
const TARGETS = { commit: [3, 1000], draw: [0.5, 400], verify: [1, 600], standalone: [1, 600] };

export const commitArguments = (sheet, mechanism, count, out) => [
  CLI,
  "commit",
  sheet,
  "--mechanism",
  mechanism,
  "--tickets",
  String(count / 20),
  "--title",
  "Benchmark",
  "--out",
  out,
];

/** Takes a list through every command once, and leaves its drawn public files in `out`. */
function throughAll(folder, sheet, mechanism, count, out) {
  for (const name of ["sealed", out]) rmSync(join(folder, name), { recursive: true, force: true });
  const commit = timed(folder, [...commitArguments(sheet, mechanism, count, "sealed"), "--rehearsal"]);
  cpSync(join(folder, "sealed/public"), join(folder, out), { recursive: true });
  return {
    commit,
    draw: timed(folder, [CLI, "draw", out]),
    verify: timed(folder, [CLI, "verify", out], 3),
    standalone: timed(folder, [inRepository("dist/sealdraw-verify.mjs"), out], 3),
  };
}

/** Gives each command's summary, with that of the baseline, which is run in turn with them. */
function repeated(folder, mechanism, count) {
  writeApplicants(join(folder, "applicants.csv"), count, /group/.test(mechanism));
  const runs = Array.from({ length: RUNS }, () => ({
    baseline: timed(folder, [inRepository("bench/baseline.mjs"), String(count)]),
    ...throughAll(folder, "applicants.csv", mechanism, count, `${mechanism}-${count}`),
  }));
  return Object.fromEntries(
    Object.keys(runs[0]).map((name) => [name, summary(runs.map((run) => run[name]))]),
  );
}

const measured = new Map();

/** Gives the figures of a list, and the folder of its public files. Each list is measured once in a run. */
export function drawn(folder, mechanism, count) {
  const out = `${mechanism}-${count}`;
  if (!measured.has(out)) measured.set(out, repeated(folder, mechanism, count));
  return { ...measured.get(out), out };
}

function million(folder, mechanism, slack) {
  const figures = drawn(folder, mechanism, MILLION);
  console.log(`\n1,000,000 applicants under ${mechanism}; median of ${RUNS} runs`);
  row("baseline", figure(figures.baseline.seconds, " s"), "", figure(figures.baseline.mb, " MB"));
  for (const [name, [ratio, mb]] of Object.entries(TARGETS)) {
    const { seconds, mb: peak } = figures[name];
    row(
      name,
      figure(seconds, " s"),
      figure(seconds / figures.baseline.seconds, "×", ratio * slack),
      figure(peak, " MB", slack === 1 ? mb : undefined),
    );
  }
}

export const sections = {
  million: (folder) => million(folder, "weighted", 1),

  groups(folder) {
    for (const mechanism of ["group", "fair-group"]) million(folder, mechanism, 2);
  },

  small(folder) {
    console.log(`\n10,000 applicants; median of ${RUNS} runs`);
    for (const name of ["verify", "standalone"])
      row(name, figure(drawn(folder, "weighted", 10_000)[name].seconds, " s", 1));
  },

  "ten-million"(folder) {
    const one = drawn(folder, "weighted", MILLION);
    writeApplicants(join(folder, "applicants.csv"), 10 * MILLION);
    const ten = throughAll(folder, "applicants.csv", "weighted", 10 * MILLION, "ten");
    console.log(
      "\n10,000,000 applicants under weighted, with Node's default settings; one run, against one million",
    );
    for (const [name, { seconds, mb }] of Object.entries(ten))
      row(name, figure(seconds, " s"), figure(seconds / one[name].seconds, "×", 13), figure(mb, " MB"));
    for (const name of ["sealed", "ten", "applicants.csv"]) rmSync(join(folder, name), { recursive: true });
  },
};
