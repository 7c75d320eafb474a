import { hashText } from "../../verifier/hashes.js";
import type { Rules } from "../../verifier/rules.js";
import type { Unit } from "../../verifier/terms.js";
import { allocate, type Outcome } from "./allocation.js";
import { allocateOnCircle } from "./circle.js";
import { lotteryNumbers } from "./numbers.js";
import { orderUnits } from "./order.js";

/** Returns the order and the allocation that a seed fixes. Spec: "Order" and "Allocation". */
export function drawUnits(
  units: readonly Unit[],
  rules: Rules,
  seed: string,
  onProgress?: (fraction: number) => void,
): Outcome {
  const order = orderUnits(units, rules, lotteryNumbers(units, seed, onProgress));
  return rules.mechanism === "fair-group"
    ? allocateOnCircle(units, order, rules, BigInt(`0x${hashText(`${seed}:offset`)}`))
    : allocate(units, order, rules);
}
