// Receipt codes, and the check symbols that tell a typing slip from a missing entry. Spec: "Hashes".
import { hashText } from "../../verifier/hashes.js";

export const SYMBOLS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
export const RANDOM_SYMBOLS = 20;
export const CODE_SYMBOLS = 24;

function spell(tenBits: number): string {
  return SYMBOLS[tenBits >> 5]! + SYMBOLS[tenBits & 31]!;
}

/** Catches every wrong symbol, and every swap of two. */
function checksum(symbols: string): string {
  let sum = 0;
  for (let at = 0; at < symbols.length; at++) sum += (at + 1) * SYMBOLS.indexOf(symbols[at]!);
  return spell(sum % 1021);
}

/** Returns the whole code for its 20 random symbols and its owner. `firstBits` gives a text's hash's first 10 bits. */
export function completeCode(
  random: string,
  identity: string,
  firstBits = (text: string): number => Number.parseInt(hashText(text).slice(0, 3), 16) >> 2,
): string {
  const bound = random + spell(firstBits(`sealdraw/1 code:${random}:${identity}`));
  return bound + checksum(bound);
}

/** Returns a code as it is hashed, however it was typed. */
export function normalizeCode(typed: string): string {
  const bare = typed.normalize("NFKC").replace(/[\s\p{Pd}\p{Cf}]/gu, "");
  return bare.toUpperCase().replaceAll("O", "0").replace(/[IL]/g, "1");
}

/** Returns a code in groups of four, as receipts show it. */
export function formatCode(code: string): string {
  let shown = code.slice(0, 4);
  for (let at = 4; at < code.length; at += 4) shown += `-${code.slice(at, at + 4)}`;
  return shown;
}

/** Tells whether a normalized code could be one that Sealdraw made. */
export function isWellFormedCode(code: string): boolean {
  const isSpelled = code.length === CODE_SYMBOLS && [...code].every((symbol) => SYMBOLS.includes(symbol));
  return isSpelled && code.endsWith(checksum(code.slice(0, -2)));
}

/** Tells whether a well-formed code was made for this identity. Wrong once in 1,024 when it was not. */
export function isCodeFor(code: string, identity: string): boolean {
  return completeCode(code.slice(0, RANDOM_SYMBOLS), identity) === code;
}
