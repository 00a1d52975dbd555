/** Writes a finite MDP to a file. */
import { extname } from "node:path";
import { type Mdp, requireMdp } from "../mdp/mdp.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { nameOf, writeBytes } from "./files.ts";
import { formatNative } from "./json/native.ts";
import { fault, MAX_BYTES, naming, noticeSchema, noticesTo, requireSize } from "./reading.ts";

const FORMATS = ["pasa", "gymnasium", "mdptoolbox", "quantecon", "transitions"] as const;
type Format = typeof FORMATS[number];

/** What each extension can hold; the first is its default. */
const BY_EXTENSION: Record<string, Format[]> = {
  ".json": ["pasa", "gymnasium", "mdptoolbox", "quantecon"],
  ".npz": ["mdptoolbox", "quantecon"],
  ".csv": ["transitions"],
  ".tsv": ["transitions"],
};

/** Options of {@link writeMdp}. */
export interface WriteMdpOptions {
  /** Default `"pasa"` for `.json`, which loses nothing, `"mdptoolbox"` for `.npz`, and `"transitions"` otherwise. */
  format?: "pasa" | "gymnasium" | "mdptoolbox" | "quantecon" | "transitions";
  /** Hears of anything that the format cannot hold. Default `console.warn`. */
  onNotice?: (message: string) => void;
}

async function contentOf(
  mdp: Mdp,
  format: Format,
  extension: string,
  notice: (message: string) => void,
): Promise<string | Uint8Array> {
  if (format === "pasa") return formatNative(mdp);
  const { denseArrays, formatGymnasium, formatJsonArrays, formatTransitionList } = await import("./serialise.ts");
  if (format === "gymnasium") return formatGymnasium(mdp, notice);
  if (format === "transitions") return formatTransitionList(mdp, extension === ".tsv" ? "\t" : ",", notice);
  if (extension === ".json") return formatJsonArrays(denseArrays(mdp, format, MAX_BYTES.json, notice));
  return await (await import("./arrays/npz.ts")).formatNpz(denseArrays(mdp, format, MAX_BYTES.expanded, notice));
}

/**
 * Writes a model as `.json`, `.npz`, `.csv` or `.tsv`. A file that {@link readMdp} would refuse for its size is not
 * written, and an existing file is replaced only once the new one is complete.
 *
 * @example
 * ```ts
 * import { garnet, readMdp, writeMdp } from "@pasa/pasa";
 * import { assertEquals } from "@std/assert";
 *
 * const mdp = garnet({ states: 20, delta: 0.1 });
 * const path = await Deno.makeTempFile({ suffix: ".json" });
 * await writeMdp(path, mdp);
 * assertEquals(await readMdp(path), mdp);
 * await Deno.remove(path);
 * ```
 */
export async function writeMdp(path: string | URL, mdp: Mdp, options?: WriteMdpOptions): Promise<void> {
  const name = nameOf(path, "Cannot write the MDP");
  const failure = `Cannot write ${name}`;
  requireMdp(mdp, failure);
  const entries = { format: v.optional(check.oneOf(FORMATS)), onNotice: noticeSchema };
  const { format, onNotice } = check.parseOptions(entries, options, failure);
  await naming(failure, async () => {
    const extension = extname(name).toLowerCase();
    const possible = BY_EXTENSION[extension];
    if (!possible) throw fault(`its extension is "${extension}", expected ${Object.keys(BY_EXTENSION).join(", ")}`);
    if (format && !possible.includes(format)) {
      throw fault(`the format is "${format}", expected ${possible.join(" or ")} for a ${extension} file`);
    }
    const most = extension === ".json" ? MAX_BYTES.json : MAX_BYTES.file;
    // Every outcome takes several characters in any format, so this refuses before a string gets too long to make.
    if (extension !== ".npz") requireSize("the file", 8 * mdp.next.length, most);
    const content = await contentOf(mdp, format ?? possible[0], extension, noticesTo(onNotice, name));
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    requireSize("the file", bytes.length, most);
    writeBytes(name, bytes);
  });
}
