import { type Grid, type OnProgress, SheetError } from "./grid.js";

export function readXlsx(_bytes: Uint8Array, _onProgress?: OnProgress): Grid[] {
  throw new SheetError("format", "XLSX cannot be read yet", "save the sheet as CSV");
}
