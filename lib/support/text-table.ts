/** Tables for a terminal. */

function cellText(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
  if (Array.isArray(value)) return `[${value.map(cellText).join(", ")}]`;
  // A name from a user's file must not move the cursor or break the row.
  return String(value).replace(/\p{Cc}/gu, "\uFFFD");
}

/** Rows as aligned columns under their keys. Numbers keep four digits and align right. */
export function textTable(rows: readonly Record<string, unknown>[]): string {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const columns = names.map((name) => {
    const texts = [cellText(name), ...rows.map((row) => cellText(row[name]))];
    const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
    const numeric = rows.some((row) => typeof row[name] === "number");
    return texts.map((text) => numeric ? text.padStart(width) : text.padEnd(width));
  });
  return (columns[0] ?? []).map((_, line) => columns.map((texts) => texts[line]).join("  ").trimEnd()).join("\n");
}
