/** The one way that results reach a file. */
import { dirname } from "node:path";

export function removeIfThere(path: string): void {
  try {
    Deno.removeSync(path);
  } catch {
    // Another process may have removed it; a leftover does no harm.
  }
}

/** A link keeps pointing at the file that is written. */
function targetOf(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    return path;
  }
}

/**
 * Writes under another name, flushes and renames, so a reader sees all of the new file or all of the old.
 * It creates the file's folder unless told not to.
 */
export function writeAtomically(path: string, content: string | Uint8Array, { createsFolder = true } = {}): void {
  const target = targetOf(path);
  const draft = `${target}.${crypto.randomUUID().slice(0, 13)}.tmp`;
  if (createsFolder) Deno.mkdirSync(dirname(target), { recursive: true });
  try {
    if (typeof content === "string") Deno.writeTextFileSync(draft, content);
    else Deno.writeFileSync(draft, content);
    const file = Deno.openSync(draft, { write: true });
    try {
      file.syncSync();
    } finally {
      file.close();
    }
    Deno.renameSync(draft, target);
  } finally {
    removeIfThere(draft);
  }
}
