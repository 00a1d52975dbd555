/** Expands gzip and zlib data within a limit. */
import { createUnzip } from "node:zlib";
import { isInputError } from "../support/errors.ts";
import { fault } from "./reading.ts";

function chunksOf(packed: Uint8Array): AsyncIterable<Uint8Array> {
  return createUnzip({ chunkSize: 2 ** 16 }).end(packed);
}

/**
 * The expanded bytes. No header is trusted: a first pass counts them and keeps none, and `requireFit` throws as soon
 * as the count is too high.
 */
export async function expand(packed: Uint8Array, requireFit: (size: number) => void): Promise<Uint8Array> {
  let size = 0;
  try {
    for await (const chunk of chunksOf(packed)) {
      size += chunk.length;
      requireFit(size);
    }
  } catch (error) {
    throw isInputError(error) ? error : fault(`its compressed data is damaged (${(error as Error).message})`);
  }
  const bytes = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of chunksOf(packed)) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}
