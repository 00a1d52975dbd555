/** Bytes as text, whatever the encoding and the line ends. */
import { describe } from "../support/errors.ts";
import { release } from "./column.ts";
import { fault, FORMATS_READ, type Reading } from "./reading.ts";

/** Text in pieces that end at the ends of lines, so that a large file is never one string. */
export interface Text {
  pieces(): Iterable<string>;
  /** Frees the bytes behind a large text, which cannot be read again. */
  release?(): void;
}

const PIECE_BYTES = 2 ** 15;

const MARKS: [encoding: string, mark: number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** UTF-16 without a byte-order mark shows in its zero bytes, as most characters of a model are ASCII. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 400);
  const zeros = [0, 0];
  for (const [i, byte] of sample.entries()) if (byte === 0) zeros[i % 2]++;
  return Math.abs(zeros[0] - zeros[1]) > sample.length / 4
    ? (zeros[1] > zeros[0] ? "utf-16le" : "utf-16be")
    : undefined;
}

function decoderFor(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch {
    throw fault(`the encoding ${describe(encoding)} is not supported, expected one such as utf-8 or windows-1252`);
  }
}

/** How many lines end in `text`. */
export function lineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

function* decoded(bytes: Uint8Array, decoder: TextDecoder): Generator<string> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    yield decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true });
  }
  yield decoder.decode();
}

function isValid(bytes: Uint8Array, strict: TextDecoder): boolean {
  try {
    decoded(bytes, strict).forEach(() => {});
    return true;
  } catch {
    return false;
  }
}

/** The line of the first byte that is not valid, and the characters near it that are not ASCII. */
function firstFlaw(bytes: Uint8Array, encoding: string): { line: number; unusual: string } {
  let line = 1;
  let piecesSince = 0;
  const near: string[] = [];
  for (const piece of decoded(bytes, decoderFor(encoding, false))) {
    if (near.push(piece) > 7) near.shift();
    if (piecesSince === 0) line += lineEnds(piece.split("\uFFFD", 1)[0]);
    if (piecesSince > 0 || piece.includes("\uFFFD")) piecesSince++;
    if (piecesSince > 3) break;
  }
  return { line, unusual: near.join("").replace(/\p{ASCII}+/gu, "") };
}

function encodingOf(bytes: Uint8Array, { encoding, notice }: Reading): string {
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
  const stated = marked ?? encoding ?? unmarkedUtf16(bytes);
  if (!stated && bytes.subarray(0, PIECE_BYTES).includes(0)) throw fault(`it is binary, expected ${FORMATS_READ}`);
  const strict = decoderFor(stated ?? "utf-8", true);
  if (isValid(bytes, strict)) return strict.encoding;
  const { line, unusual } = firstFlaw(bytes, strict.encoding);
  // Text in a code page is hardly ever valid UTF-8, so mostly valid text is UTF-8 with a stray byte.
  if (stated || unusual.replaceAll("\uFFFD", "").length >= unusual.length / 2) {
    throw fault(`it is not valid ${strict.encoding}; fix it or set the option encoding`, line);
  }
  notice("it is not UTF-8, so it was read as Windows-1252; if names look wrong, set the option encoding");
  return "windows-1252";
}

function* wholeLines(pieces: Iterable<string>): Generator<string> {
  let rest = "";
  for (const piece of pieces) {
    // A carriage return near the end may yet be followed by a line feed.
    const end = piece.lastIndexOf("\n") + 1 || piece.slice(0, -2).lastIndexOf("\r") + 1;
    if (end > 0) yield rest + piece.slice(0, end);
    rest = end > 0 ? piece.slice(end) : rest + piece;
  }
  yield rest;
}

/** The text of a file, with "\n" between lines, and without byte-order marks or a Markdown fence around it. */
export function openText(bytes: Uint8Array, reading: Reading): Text {
  const encoding = encodingOf(bytes, reading);
  function* pieces(): Generator<string> {
    let isFenced: boolean | undefined;
    for (const lines of wholeLines(decoded(bytes, decoderFor(encoding, false)))) {
      // deno-lint-ignore no-control-regex -- DOS ends a file with Ctrl-Z
      const piece = lines.replace(/\r\r?\n|\r/g, "\n").replaceAll("\uFEFF", "").replace(/\x1a\n?$/, "");
      if (piece.includes("\0")) throw fault(`it is binary, expected ${FORMATS_READ}`);
      if (/\S/.test(piece)) isFenced ??= /^\s*```/.test(piece);
      yield isFenced ? piece.replace(/^```.*$/gm, "") : piece;
    }
    if (isFenced === undefined) throw fault("it is empty");
  }
  return { pieces, release: () => release(bytes) };
}

/** What {@link openText} gives, as one string. */
export function decodeText(bytes: Uint8Array, reading: Reading): string {
  return [...openText(bytes, reading).pieces()].join("");
}

/** The first lines of a text. */
export function firstLines(text: Text, count: number): string[] {
  const lines: string[] = [];
  for (const piece of text.pieces()) {
    if (piece) lines.push(...piece.replace(/\n$/, "").split("\n", count - lines.length));
    if (lines.length === count) break;
  }
  return lines;
}
