/** Picks the reader for what a file holds. */
import type { Mdp } from "../mdp/mdp.ts";
import { openContent } from "./content.ts";
import { readDocument } from "./json/document.ts";
import { holdsModel, readTable } from "./lists/table.ts";
import type { Reading } from "./reading.ts";

/** Reads a model from the bytes of a file, which it uses up. */
export async function parseMdp(bytes: Uint8Array, reading: Reading): Promise<Mdp> {
  const { text, document } = await openContent(bytes, (sheet) => holdsModel(sheet, reading), reading);
  return document ? readDocument(document, reading) : readTable(text, reading);
}
