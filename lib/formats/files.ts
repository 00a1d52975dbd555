/** Whole files as bytes, within the size limit. */
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { describe, wrongShape } from "../support/errors.ts";
import { writeAtomically } from "../support/write-file.ts";
import { fault, MAX_BYTES, requireSize } from "./reading.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder, expected a file",
  EACCES: "permission is denied",
};

/** The path of a file that is given by path or by `file:` URL. */
export function nameOf(path: unknown, failure: string): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (typeof path === "string" && path !== "" && !path.includes("\0")) return path;
  throw wrongShape(`${failure}: the path is ${describe(path)}, expected a file's path or file: URL`);
}

/** The operating system's refusals are the user's to fix, so they become input errors. */
function systemFault(error: unknown): unknown {
  const { code, message } = error as { code?: string; message: string };
  return code?.startsWith("E") ? fault(CAUSES[code] ?? message) : error;
}

/** Reads a file. It counts as it goes, since a pipe or a device does not tell its size. */
export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    using file = await Deno.open(path);
    requireSize("the file", (await file.stat()).size, MAX_BYTES.file);
    const chunks: Uint8Array[] = [];
    const buffer = new Uint8Array(2 ** 20);
    let size = 0;
    for (let count = await file.read(buffer); count !== null; count = await file.read(buffer)) {
      size += count;
      requireSize("the file", size, MAX_BYTES.file);
      chunks.push(buffer.slice(0, count));
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw systemFault(error);
  }
}

/** Writes a file into a folder that exists. A failure leaves an older file whole. */
export function writeBytes(path: string, bytes: Uint8Array): void {
  try {
    writeAtomically(path, bytes, { createsFolder: false });
  } catch (error) {
    throw systemFault(error);
  }
}
