// The library. Every export is a promise: it keeps working in all later releases.
export { DrawError, InputError, SealdrawError } from "../verifier/errors.js";
export type { Mechanism, Pool, Rules, WhenShort } from "../verifier/rules.js";
