/** Zip files, which hold NumPy's archives and Excel's workbooks. */
import { type FileEntry, Uint8ArrayReader, ZipReader } from "npm:@zip.js/zip.js@2.25.1/lib/zip-core-native.js";
import { fault } from "./reading.ts";

const MAX_ENTRIES = 1000;

/** A file in the archive. */
export interface Entry {
  /** The size that it declares. Expanding stops with an error as soon as it outgrows that. */
  readonly size: number;
  expand(): Promise<Uint8Array>;
}

function damaged(error: Error): never {
  throw fault(`the archive is damaged (${error.message})`);
}

async function expandEntry(entry: FileEntry): Promise<Uint8Array> {
  const bytes = new Uint8Array(entry.uncompressedSize);
  let filled = 0;
  const write = (chunk: Uint8Array): void => {
    bytes.set(chunk, filled);
    filled += chunk.length;
  };
  await entry.getData(new WritableStream({ write }), { checkSignature: true, useWebWorkers: false });
  return bytes;
}

/** The files of an archive by their paths. */
export async function listZip(bytes: Uint8Array): Promise<Map<string, Entry>> {
  const listing = new ZipReader(new Uint8ArrayReader(bytes)).getEntriesGenerator();
  const entries = new Map<string, Entry>();
  for (let count = 0; count <= MAX_ENTRIES; count++) {
    const { done, value: entry } = await listing.next().catch(damaged);
    if (done) return entries;
    if (entry.directory) continue;
    entries.set(entry.filename, { size: entry.uncompressedSize, expand: () => expandEntry(entry).catch(damaged) });
  }
  throw fault(`the archive has more than the limit of ${MAX_ENTRIES} entries`);
}
