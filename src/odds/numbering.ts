/**
 * Returns a function that numbers triples of whole numbers from 0, in the order in which it first meets them.
 * The first two must fit 32 bits. Nested maps would do, but take seconds once a million rows all differ.
 */
export function tripleNumbering(): (a: number, b: number, c: number) => number {
  const triples: number[] = [];
  // Open addressing: a slot holds a triple's number plus 1, or 0 if it is free.
  let slots = new Uint32Array(64);

  function slotOf(a: number, b: number, c: number): number {
    let hash =
      Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c >>> 0, 0xc2b2ae35) ^ (c / 2 ** 32);
    hash = Math.imul(hash ^ (hash >>> 16), 0x27d4eb2f);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      slot &= slots.length - 1;
      const at = 3 * (slots[slot]! - 1);
      if (at < 0 || (triples[at] === a && triples[at + 1] === b && triples[at + 2] === c)) return slot;
    }
  }

  return (a, b, c) => {
    const slot = slotOf(a, b, c);
    if (slots[slot] !== 0) return slots[slot]! - 1;
    const count = triples.push(a, b, c) / 3;
    slots[slot] = count;
    if (2 * count > slots.length) {
      slots = new Uint32Array(4 * slots.length);
      for (let at = 0; at < triples.length; at += 3) {
        slots[slotOf(triples[at]!, triples[at + 1]!, triples[at + 2]!)] = at / 3 + 1;
      }
    }
    return count - 1;
  };
}
