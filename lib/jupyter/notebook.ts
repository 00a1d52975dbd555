/** Jupyter's notebook file, format 4. */
import { FILES_TYPE, NARROW_TYPE, type Output } from "../display/output.ts";
import { decodeText } from "../formats/text.ts";
import { wrongShape, wrongValue } from "../support/errors.ts";
import { requireShallow } from "../support/json-data.ts";
import { v } from "../support/options.ts";
import { writeAtomically } from "../support/write-file.ts";

/** What a code cell produced. */
export type CellOutput =
  | { output_type: "stream"; name: string; text: string }
  | { output_type: "display_data" | "execute_result"; data: Output; metadata: object; execution_count?: number }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] };

export interface Cell {
  cell_type: "code" | "markdown" | "raw";
  source: string | string[];
  /** A raw cell's media type is its `raw_mimetype` or its `format`. */
  metadata: { tags?: string[]; raw_mimetype?: unknown; format?: unknown };
  attachments?: Record<string, Output>;
  outputs?: CellOutput[];
  execution_count?: number | null;
}

export interface Notebook {
  nbformat: number;
  metadata: { kernelspec?: { name?: string; language?: string } };
  cells: Cell[];
}

const FORMAT = 4;

const schema = v.looseObject({
  nbformat: v.number(),
  metadata: v.optional(
    v.looseObject({ kernelspec: v.optional(v.looseObject({ language: v.optional(v.string()) })) }),
    {},
  ),
  cells: v.array(v.looseObject({
    cell_type: v.picklist(["code", "markdown", "raw"]),
    source: v.union([v.string(), v.array(v.string())]),
    metadata: v.optional(v.looseObject({ tags: v.optional(v.array(v.string())) }), {}),
  })),
});

/** The format lets any text be a list of lines. */
export function joined(text: unknown): string {
  return Array.isArray(text) ? text.join("") : String(text);
}

/** Reads a notebook for Deno's kernel. */
export async function readNotebook(path: string): Promise<Notebook> {
  const failure = `Cannot read the notebook ${path}`;
  let data: { nbformat?: unknown } | null;
  try {
    data = JSON.parse(decodeText(await Deno.readFile(path), { notice(): void {} }));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) throw wrongValue(`${failure}: there is no such file`);
    const kind = error instanceof SyntaxError ? "it is not JSON, as an .ipynb file is: " : "";
    throw wrongShape(`${failure}: ${kind}${(error as Error).message}`);
  }
  requireShallow(data, "it", failure);
  if (typeof data?.nbformat === "number" && data.nbformat !== FORMAT) {
    throw wrongValue(`${failure}: its format is version ${data.nbformat}, expected ${FORMAT}`);
  }
  const parsed = v.safeParse(schema, data);
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw wrongShape(`${failure}: ${v.getDotPath(issue) ?? "it"} is ${issue.received}, expected ${issue.expected}`);
  }
  const language = parsed.output.metadata.kernelspec?.language ?? "typescript";
  if (!/^(typescript|javascript)$/i.test(language)) {
    throw wrongValue(`${failure}: it is written in ${language}, expected TypeScript for Deno's kernel`);
  }
  return parsed.output as Notebook;
}

function lines(text: unknown): string[] {
  return joined(text).match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** What only a report uses is left out, as it repeats the table or figure that it comes with. */
function storedOutput(output: CellOutput): object {
  if (output.output_type === "stream") return { ...output, text: lines(output.text) };
  if (output.output_type === "error") return output;
  const kept = Object.entries(output.data).filter(([type]) => type !== FILES_TYPE && type !== NARROW_TYPE);
  const data = kept.map(([type, content]) => [type, type.startsWith("text/") ? lines(content) : content]);
  return { ...output, data: Object.fromEntries(data) };
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1));
}

/** Writes as Jupyter does, with sorted keys and text in lines, so that a later save from Jupyter changes little. */
export function writeNotebook(path: string, notebook: Notebook): void {
  const cells = notebook.cells.map((cell) => ({
    ...cell,
    source: lines(cell.source),
    outputs: cell.outputs?.map(storedOutput),
  }));
  writeAtomically(path, `${JSON.stringify({ ...notebook, cells }, withSortedKeys, 1)}\n`);
}
