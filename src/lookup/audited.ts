import type { Audit } from "../../verifier/audit.js";
import { DrawError, InputError } from "../../verifier/errors.js";
import { type Lookup, lookUp, type Receipt } from "./lookup.js";

/**
 * Looks a receipt up in an audited draw. Throws for a draw that failed or could not be read: it has no answer to give.
 * On an unknown chain all else has been checked, so the answer stands if the beacon is true.
 */
export function lookUpAudited({ report, sealed, list, result }: Audit, receipt: Receipt): Lookup {
  const failure = report.checks.find((check) => check.status === "fail");
  if (failure)
    throw new DrawError(failure.code!, `this draw fails the check "${failure.name}": ${failure.message}`);
  if (report.error && report.error.code !== "unknown-chain")
    throw new InputError(report.error.code, report.error.message);
  return lookUp(sealed!.record, list!, result, receipt);
}
