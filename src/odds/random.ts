// Numbers for simulated draws. They need to be even and repeatable, not secret: no real draw uses them.

/** Returns a source of uniform 32-bit words that always gives the same sequence (the generator sfc32). */
export function trialWords(): () => number {
  const state = Int32Array.of(0, 1, 2, 1);
  function next(): number {
    const b = state[1]!;
    const c = state[2]!;
    const word = (state[0]! + b + state[3]!++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + word;
    return word >>> 0;
  }
  for (let round = 0; round < 20; round++) next();
  return next;
}
