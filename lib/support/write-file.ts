/** The one way that results reach a file. */
import { accessSync, constants, lstatSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";

export function removeIfThere(path: string): void {
  try {
    Deno.removeSync(path);
  } catch {
    // Another process may have removed it; a leftover does no harm.
  }
}

/** What is at `path`, through any links; nothing if there is no such file. */
export function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** Where the file is or will be. A link keeps pointing at it, even one whose target does not exist yet. */
function targetOf(path: string): string {
  if (statOf(path) || dirname(path) === path) return Deno.realPathSync(path);
  const folder = targetOf(dirname(path));
  const place = join(folder, basename(path));
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
  const link = Deno.readLinkSync(place);
  return targetOf(isAbsolute(link) ? link : `${folder}${sep}${link}`);
}

/** Text that is equal for two paths of one file, however they are spelt or linked, and whether or not it exists. */
export function identityOf(path: string): string {
  try {
    const info = statOf(path) ?? statOf(targetOf(path));
    if (info?.ino) return `${info.dev}:${info.ino}`;
    return Deno.build.os === "linux" ? targetOf(path) : targetOf(path).toLowerCase();
  } catch {
    return resolve(path);
  }
}

const draftIn = (folder: string): string => join(folder, `${crypto.randomUUID()}.tmp`);

/** Throws if {@link writeAtomically} is sure to fail. It leaves nothing behind. */
export function requireWritable(path: string): void {
  const existing = statOf(path);
  if (existing?.isDirectory || /[/\\]$/.test(path)) throw new Error("it is a folder, expected a file");
  if (existing) accessSync(path, constants.W_OK);
  if (existing && !existing.isFile) return;
  let folder = dirname(targetOf(path));
  while (!statOf(folder)) folder = dirname(folder);
  const probe = draftIn(folder);
  try {
    Deno.writeFileSync(probe, new Uint8Array(1));
  } finally {
    removeIfThere(probe);
  }
}

function copyAccess({ mode, uid, gid }: Deno.FileInfo, draft: string): void {
  try {
    Deno.chmodSync(draft, mode! & 0o777);
    Deno.chownSync(draft, null, gid);
    Deno.chownSync(draft, uid, null);
  } catch {
    // Only root may give a file away, and some file systems have neither owners nor modes.
  }
}

/**
 * Writes under another name, flushes and renames, so a reader sees all of the new file or all of the old.
 * An old file's mode is kept. It creates the file's folder unless told not to.
 */
export function writeAtomically(path: string, content: string | Uint8Array, { createsFolder = true } = {}): void {
  const write = (to: string, mode?: number): void =>
    typeof content === "string"
      ? Deno.writeTextFileSync(to, content, { mode })
      : Deno.writeFileSync(to, content, { mode });
  const existing = statOf(path);
  // A rename would put a file in the place of a device or a pipe.
  if (existing && !existing.isFile) return write(path);
  const target = targetOf(path);
  const draft = draftIn(dirname(target));
  if (createsFolder) Deno.mkdirSync(dirname(target), { recursive: true });
  try {
    write(draft, existing && 0o600);
    const file = Deno.openSync(draft, { write: true });
    try {
      file.syncSync();
    } finally {
      file.close();
    }
    if (existing) copyAccess(existing, draft);
    Deno.renameSync(draft, target);
  } finally {
    removeIfThere(draft);
  }
}
