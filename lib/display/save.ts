/** Writes a table or a figure in the format that the file's extension names. */
import { extname } from "node:path";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";
import { writeAtomically } from "../support/write-file.ts";

type Content = string | Uint8Array;

/** Writes what `formats` gives for the extension of `path`, creating its folder. */
export async function saveByExtension(
  path: string,
  what: string,
  formats: Record<string, () => Content | Promise<Content>>,
): Promise<void> {
  const failure = `Cannot save the ${what}`;
  if (typeof path !== "string") throw wrongShape(`${failure}: the path is ${describe(path)}, expected a string`);
  const render = formats[extname(path).toLowerCase()];
  if (!render) {
    throw wrongValue(`${failure}: the path is "${path}", expected one ending in ${Object.keys(formats).join(", ")}`);
  }
  writeAtomically(path, await render());
}
