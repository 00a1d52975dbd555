/** A short rendering of any value, for messages. It reads like `Deno.inspect`, and works in any runtime. */

const MOST_ITEMS = 5;
const LONGEST_STRING = 60;
const LONGEST_TEXT = 100;
const DEEPEST = 1;

function quoted(text: string): string {
  const short = text.length > LONGEST_STRING ? `${text.slice(0, LONGEST_STRING)}...` : text;
  // JSON leaves some control characters as they are, and they would drive a terminal.
  return JSON.stringify(short).replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16)}`);
}

function listText(list: ArrayLike<unknown>, depth: number): string {
  const items = Array.from({ length: Math.min(list.length, MOST_ITEMS) }, (_, i) => textOf(list[i], depth + 1));
  if (list.length > MOST_ITEMS) items.push(`... ${list.length - MOST_ITEMS} more`);
  return items.length === 0 ? "[]" : `[ ${items.join(", ")} ]`;
}

function fieldsText(object: object, depth: number): string {
  // Reading a getter could start a long computation.
  const fields = Object.keys(object).slice(0, LONGEST_TEXT).map((name) => {
    const { get, value } = Object.getOwnPropertyDescriptor(object, name)!;
    return `${/^\w+$/.test(name) ? name : quoted(name)}: ${get ? "[Getter]" : textOf(value, depth + 1)}`;
  });
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}

function textOf(value: unknown, depth: number): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return value.name ? `[Function: ${value.name}]` : "[Function]";
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  if (value instanceof Error || value instanceof RegExp || value instanceof URL) return String(value);
  const kind = value.constructor?.name ?? "Object";
  if (depth > DEEPEST) return `[${kind}]`;
  if (Array.isArray(value)) return listText(value, depth);
  if (ArrayBuffer.isView(value) && "length" in value) {
    return `${kind}(${value.length}) ${listText(value as Float64Array, depth)}`;
  }
  if (value instanceof Map || value instanceof Set) return `${kind}(${value.size}) ${listText([...value], depth)}`;
  return `${kind === "Object" ? "" : `${kind} `}${fieldsText(value, depth)}`;
}

export function describe(value: unknown): string {
  const text = textOf(value, 0);
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
}
