/** CSV that is safe to open in a spreadsheet. */

/** Numbers keep every digit. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export async function rowsToCsv(rows: readonly (readonly unknown[])[]): Promise<string> {
  const { default: Papa } = await import("npm:papaparse@5.7.2");
  return `${Papa.unparse([...rows], { escapeFormulae: /^(\s*[=+\-@]|[\t\r])/, newline: "\n" })}\n`;
}
