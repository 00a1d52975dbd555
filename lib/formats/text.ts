/** Bytes as text, whatever the encoding and the line ends. */
import { describe } from "../support/errors.ts";
import { fault, type Reading } from "./reading.ts";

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

/** The number of the line that holds the character at `index`. */
function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < index; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

function decode(bytes: Uint8Array, { encoding, notice }: Reading): string {
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
  const stated = marked ?? encoding ?? unmarkedUtf16(bytes);
  const strict = decoderFor(stated ?? "utf-8", true);
  try {
    return strict.decode(bytes);
  } catch {
    const lenient = decoderFor(strict.encoding, false).decode(bytes);
    const first = lenient.indexOf("\uFFFD");
    // Text in a code page is hardly ever valid UTF-8, so mostly valid text is UTF-8 with a stray byte.
    const unusual = lenient.slice(Math.max(0, first - 1e5), first + 1e5).replace(/\p{ASCII}+/gu, "");
    if (stated || unusual.replaceAll("\uFFFD", "").length >= unusual.length / 2) {
      throw fault(`it is not valid ${strict.encoding}; fix it or set the option encoding`, lineAt(lenient, first));
    }
    notice("it is not UTF-8, so it was read as Windows-1252; if names look wrong, set the option encoding");
    return decoderFor("windows-1252", false).decode(bytes);
  }
}

/** The text of a file, with "\n" between lines, and without byte-order marks or a Markdown fence around it. */
export function decodeText(bytes: Uint8Array, reading: Reading): string {
  // deno-lint-ignore no-control-regex -- DOS ends a file with Ctrl-Z
  const text = decode(bytes, reading).replace(/\r\r?\n|\r/g, "\n").replaceAll("\uFEFF", "").replace(/\x1a\n?$/, "");
  if (text.includes("\0")) throw fault("it is binary, expected JSON, CSV, TSV or a NumPy .npz archive");
  if (!/\S/.test(text)) throw fault("it is empty");
  return /^\s*```/.test(text) ? text.replace(/^```.*$/gm, "") : text;
}
