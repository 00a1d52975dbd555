/** Writes a table or a figure in the format that the file's extension names. */
import { dirname, extname } from "node:path";
import { describe, wrongShape, wrongValue } from "../support/errors.ts";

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
  const content = await render();
  await Deno.mkdir(dirname(path), { recursive: true });
  await Deno.writeFile(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
}
