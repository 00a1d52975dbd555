/** CSV that is safe to open in a spreadsheet. This file is heavy, so it is loaded on first use. */
// @ts-types="npm:@types/papaparse@5.5.3"
import Papa from "npm:papaparse@5.7.2";

/** Numbers keep every digit. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvText(rows: unknown[][], delimiter: string = ","): string {
  return `${Papa.unparse(rows, { delimiter, escapeFormulae: /^(\s*[=+\-@]|[\t\r])/, newline: "\n" })}\n`;
}

/** Without a byte-order mark Excel reads UTF-8 as its local code page. */
export function markedForExcel(text: string): string {
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
