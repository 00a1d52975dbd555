/** Whole files as bytes, within the size limit. */
import { fileURLToPath } from "node:url";
import { describe, wrongShape } from "../support/errors.ts";
import { writeAtomically } from "../support/write-file.ts";
import { Column } from "./column.ts";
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
    const { size } = await file.stat();
    requireSize("the file", size, MAX_BYTES.file);
    const bytes = new Column(Uint8Array, size + 1);
    while (true) {
      const count = await file.read(bytes.room(1));
      if (count === null) return bytes.values();
      bytes.length += count;
      requireSize("the file", bytes.length, MAX_BYTES.file);
    }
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
