/** A notebook's cells and outputs as HTML. */
import { Buffer } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import { escapeHtml } from "../../display/escape.ts";
import { FILES_TYPE, NARROW_TYPE, type Output } from "../../display/output.ts";
import { type Cell, type CellOutput, joined } from "../notebook.ts";
import { highlight } from "./markup.ts";

/** HTML, or Markdown that is still to become HTML. */
export type Piece = string | { readonly markdown: string };

type Metadata = Readonly<Record<string, unknown>>;

const FILE_KINDS = [["md", "Markdown"], ["tex", "LaTeX"], ["csv", "CSV"]] as const;

/** Text as a terminal would leave it: no colour codes, and each line as last overwritten. */
function terminalText(text: string, className: string): string {
  const lines = stripVTControlCharacters(text).split("\n").map((line) => line.split("\r").findLast(Boolean) ?? "");
  return `<pre class="${className}">${escapeHtml(lines.join("\n"))}</pre>`;
}

/** The address of an image that a notebook holds under its media type. */
export function imageAddress(type: string, content: unknown): string {
  const text = joined(content);
  if (type !== "image/svg+xml") return `data:${type};base64,${text.replace(/\s/g, "")}`;
  const svg = /<svg[^>]*\sxmlns=/.test(text) ? text : text.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"');
  return `data:${type};base64,${Buffer.from(svg).toString("base64")}`;
}

/** An image's size stands in the output's metadata, under its media type or at the top. */
function image(content: unknown, type: string, metadata: Metadata): string {
  const size = ["width", "height"].map((side) => {
    const length = (metadata[type] as Metadata | undefined)?.[side] ?? metadata[side];
    return ["number", "string"].includes(typeof length) ? ` ${side}="${escapeHtml(String(length))}"` : "";
  });
  return `<figure><img src="${escapeHtml(imageAddress(type, content))}" alt="Image"${size.join("")}></figure>`;
}

/** Media types in Jupyter's order of preference. */
const RENDERERS: Record<string, (content: unknown, type: string, metadata: Metadata) => Piece> = {
  "text/html": joined,
  "text/markdown": (content) => ({ markdown: joined(content) }),
  "text/latex": (content) => ({ markdown: joined(content) }),
  "image/svg+xml": image,
  "image/png": image,
  "image/jpeg": image,
  "image/gif": image,
  "application/json": (content) => `<pre>${highlight(JSON.stringify(content, null, 2), "json")}</pre>`,
  "text/plain": (content) => terminalText(joined(content), "text"),
};

function downloads(files: Record<string, string>): string {
  const links = FILE_KINDS.map(([extension, name]) => {
    const address = imageAddress("text/plain", Buffer.from(String(files[extension])).toString("base64"));
    return `<a download="table.${extension}" href="${address}">${name}</a>`;
  });
  return `<p class="save">Save as ${links.join(" ")}</p>`;
}

/** A figure's image with its layout for a phone, which the style sheet swaps in. */
function withNarrow(figure: string, { address, frames }: { address: string; frames?: string }): string {
  const more = frames ? ` data-narrow-frames="${escapeHtml(frames)}"` : "";
  return figure.replace(' style="max-width:100%"', () => ` style="--narrow:url(${escapeHtml(address)})"${more}`);
}

function dataPiece(data: Output, metadata: Metadata): Piece {
  if (NARROW_TYPE in data) return withNarrow(joined(data["text/html"]), data[NARROW_TYPE] as { address: string });
  const type = Object.keys(RENDERERS).find((each) => each in data);
  if (type) return RENDERERS[type](data[type], type, metadata);
  const types = Object.keys(data).join(", ");
  return types && `<p class="note">An output of type ${escapeHtml(types)} shows only in Jupyter.</p>`;
}

/** The pieces that an output shows as. Each stands alone, so that an unclosed tag in one spoils no other. */
export function outputPieces(output: CellOutput): Piece[] {
  if (output.output_type === "stream") return [terminalText(output.text, output.name === "stderr" ? "stderr" : "text")];
  if (output.output_type === "error") return [terminalText(`${output.ename}: ${output.evalue}`, "error")];
  const files = output.data[FILES_TYPE] as Record<string, string> | undefined;
  return [dataPiece(output.data, { ...output.metadata }), ...files ? [downloads(files)] : []];
}

/** A cell's own text: prose, or code that can be folded away. */
export function sourcePiece(cell: Cell, source: string, isFolded: boolean): Piece {
  if (source.trim() === "") return "";
  if (cell.cell_type === "markdown") return { markdown: source };
  if (cell.cell_type === "raw") {
    const type = cell.metadata.raw_mimetype ?? cell.metadata.format;
    return /^(text\/)?html$/i.test(String(type)) ? source : `<pre>${escapeHtml(source)}</pre>`;
  }
  const code = highlight(source.trimEnd(), "typescript");
  return `<details class="code"${
    isFolded ? "" : " open"
  }><summary>Code</summary><pre><code>${code}</code></pre></details>`;
}
