// Whole runs of `sealdraw odds`. A case with `setUp` needs it called first, in the folder that the command runs in.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));
const ENCHANTMENTS = fromHere("../../shared/data/lotteries/enchantments-2021.xlsx");

/** Writes a million made-up applicants, with requests of 1 to 6 and weights of 1 to 16. */
function writeMillion(folder) {
  const requests = [1, 1, 1, 2, 2, 4, 6];
  const rows = Array.from(
    { length: 1_000_000 },
    (_, at) => `person${at}@example.org,${requests[at % 7]},${2 ** (at % 5)}\n`,
  );
  writeFileSync(join(folder, "odds-million.csv"), `id,request,weight\n${rows.join("")}`);
}

const sizes = (list, tickets) => ["odds", "--sizes", list, "--tickets", String(tickets)];

export const cases = [
  { name: "Hamilton", args: sizes("1x2000,2x4000", 21), targetSeconds: 2 },
  { name: "Big Sur", args: sizes("1x66,2x300,3x70,4x50,6x20,10x7,15x2", 702), targetSeconds: 2 },
  {
    name: "A million, by sizes",
    args: sizes("1x400000,2x150000,4x50000,10x10000", 50_000),
    targetSeconds: 10,
  },
  {
    name: "A million, from a sheet",
    args: ["odds", "odds-million.csv", "--mechanism", "weighted", "--tickets", "50000"],
    targetSeconds: 10,
    setUp: writeMillion,
  },
  {
    name: "The Enchantments",
    args: ["odds", ENCHANTMENTS, "--rules", fromHere("../examples/enchantments/rules.json")],
    targetSeconds: 30,
    skip: !existsSync(ENCHANTMENTS) && "../shared/data/lotteries/enchantments-2021.xlsx is not there",
  },
];
