/** Puts the images and scripts that a notebook names inside its page. */
import { Buffer } from "node:buffer";
import { dirname, extname, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Cell } from "../notebook.ts";
import { imageAddress } from "./cells.ts";
import { type Chapter, found } from "./chapter.ts";
import type { Warn } from "./front-matter.ts";
import * as html from "./html.ts";

const IMAGE_TYPES: Record<string, string> = { ".svg": "svg+xml", ".jpg": "jpeg" };
const SHOWN_BY_BROWSERS = /^image\/(png|jpe?g|gif|svg\+xml|webp|avif|bmp)$/;

export const HAS_SCHEME = /^([a-z][a-z\d+.-]*:|\/\/)/i;

export function unescaped(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

/** The file that an address in a chapter names. */
export function fileAt(address: string, { run }: Chapter): string {
  return resolve(dirname(run.path), unescaped(address));
}

/** The image as an address that holds it, or else why that cannot be. */
function imageData(address: string, chapter: Chapter, cell?: Cell): { data: string } | { why: string } {
  const forms = Object.entries(cell?.attachments?.[unescaped(address).replace(/^attachment:/, "")] ?? {});
  const attached = forms.find(([type]) => SHOWN_BY_BROWSERS.test(type));
  if (attached) return { data: imageAddress(...attached) };
  if (forms.length > 0) return { why: "its attachment holds no image that a browser shows" };
  if (HAS_SCHEME.test(address)) return { why: "it is not a local file" };
  const extension = extname(address).toLowerCase();
  if (!/^\.(png|jpe?g|gif|svg|webp|avif|bmp)$/.test(extension)) return { why: "it is not an image file" };
  try {
    const bytes = Buffer.from(Deno.readFileSync(fileAt(address, chapter)));
    return { data: `data:image/${IMAGE_TYPES[extension] ?? extension.slice(1)};base64,${bytes.toString("base64")}` };
  } catch {
    return { why: "it cannot be read" };
  }
}

/** A module and all that it imports as one script for a browser, or else why that cannot be. */
async function bundle(path: string): Promise<{ data: string } | { why: string }> {
  const args = ["bundle", "--quiet", "--platform=browser", "--minify", path];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: dirname(path) }).output()
    .catch((error) => ({ success: false, stdout: "", stderr: error.message }));
  if (success) return { data: Buffer.from(stdout).toString().replace(/<(?=\/script|!--)/gi, "\\x3C") };
  return {
    why: `it cannot be bundled: ${stripVTControlCharacters(Buffer.from(stderr).toString()).trim().split("\n")[0]}`,
  };
}

export async function embedFiles(chapter: Chapter, warn: Warn): Promise<void> {
  for (const { element, where, cell } of found(chapter, ({ tagName }) => tagName === "img" || tagName === "script")) {
    const address = html.attribute(element, "src");
    const isImage = element.tagName === "img";
    const isLocalModule = html.attribute(element, "type") === "module" && !HAS_SCHEME.test(address ?? "");
    if (address === undefined || address.startsWith("data:") || !(isImage || isLocalModule)) continue;
    const result = isImage ? imageData(address, chapter, cell) : await bundle(fileAt(address, chapter));
    if ("why" in result) {
      warn(`${where}: the ${isImage ? "image" : "script"} ${address} is not in the report, as ${result.why}`);
    } else if (isImage) html.setAttribute(element, "src", result.data);
    else {
      html.setAttribute(element, "src");
      element.childNodes = [{ nodeName: "#text", value: result.data, parentNode: element }];
    }
  }
}
