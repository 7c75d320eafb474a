import { formatCode } from "../lookup/code.js";
import { encodeLink } from "../lookup/link.js";
import type { OutputFile } from "../seal/output.js";
import type { Archive } from "./archive.js";
import { joinHeaders, sheetFiles } from "./sheet.js";

/**
 * Returns private/receipts.csv, ready for a mail merge. With the address of the draw's page, each receipt
 * has a link that opens its entry. `rowAt` gives the order of the receipts, as rows of the list.
 */
export function receiptFiles(
  archive: Archive,
  commitment: string,
  page: string | undefined,
  rowAt = (place: number): number => place,
): OutputFile[] {
  const ours = ["identity", "code", "id", "commitment", "status", ...(page ? ["link"] : [])];
  return sheetFiles("receipts", {
    headers: joinHeaders(ours, archive.headers),
    rows: archive.rows,
    isAscii: archive.isAscii,
    cellsAt(place) {
      const { id, identity, code, invalid, cells } = archive.personAt(rowAt(place));
      const shown = formatCode(code);
      // The reason may name other people, and this sheet goes out by mail.
      const receipt = [
        identity,
        shown,
        id,
        commitment,
        invalid === "" ? "entered" : "invalid group: not in the draw",
      ];
      if (page) receipt.push(encodeLink(page, { identity, code: shown, commitment }));
      return receipt.concat(cells);
    },
  });
}
