/** Fits a notebook's HTML into one page: tags balanced, images inside, headings named and links still right. */
import { Buffer } from "node:buffer";
import { dirname, extname, relative, resolve, sep } from "node:path";
import { type DefaultTreeAdapterTypes as Tree, parseFragment, serialize } from "npm:parse5@8.1.1";
import { escapeHtml } from "../../display/escape.ts";
import type { Cell } from "../notebook.ts";
import { imageAddress } from "./cells.ts";

/** A line of the table of contents. */
export interface Heading {
  readonly level: number;
  readonly id: string;
  readonly text: string;
  readonly html: string;
}

/** What the notebooks of one report share. */
export interface Site {
  /** The folder that the report is written to. */
  readonly folder: string;
  /** By absolute path: the anchor of each notebook in the report. */
  readonly anchors: ReadonlyMap<string, string>;
  /** Told of what could not be put inside the file. */
  readonly warn: (message: string) => void;
}

const IMAGE_TYPES: Record<string, string> = { ".svg": "svg+xml", ".jpg": "jpeg" };
const SHOWN_BY_BROWSERS = /^image\/(png|jpe?g|gif|svg\+xml|webp|avif|bmp)$/;
const HAS_SCHEME = /^([a-z][a-z\d+.-]*:|\/\/)/i;

function* elementsOf(parent: Tree.ParentNode): Generator<Tree.Element> {
  for (const node of parent.childNodes) {
    if (!("tagName" in node)) continue;
    yield node;
    yield* elementsOf(node);
  }
}

function textOf(node: Tree.ChildNode): string {
  if ("value" in node) return node.value;
  // A typeset formula holds its text twice, once as MathML.
  return "childNodes" in node && node.tagName !== "math" ? node.childNodes.map(textOf).join("") : "";
}

function unescaped(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

/** Embeds the HTML of the notebook at `path`, and collects its headings. */
export class Embedder {
  readonly headings: Heading[] = [];
  readonly #path: string;
  readonly #site: Site;
  readonly #anchor: string;

  constructor(path: string, site: Site) {
    this.#path = path;
    this.#site = site;
    this.#anchor = site.anchors.get(resolve(path))!;
  }

  embed(html: string, cell: Cell): string {
    try {
      return this.#fit(html, cell);
    } catch (error) {
      // The stack has overflowed.
      if (!(error instanceof RangeError)) throw error;
      this.#site.warn(`${this.#path}: some HTML is nested too deeply, so it shows as text`);
      return `<pre>${escapeHtml(html)}</pre>`;
    }
  }

  #fit(html: string, cell: Cell): string {
    const fragment = parseFragment(html);
    for (const element of elementsOf(fragment)) {
      for (const attribute of element.attrs) {
        const place = `${element.tagName} ${attribute.name}`;
        if (place === "img src") attribute.value = this.#image(attribute.value, cell);
        if (attribute.name === "class" && attribute.value.includes("katex-error")) {
          this.#site.warn(`${this.#path}: the formula ${textOf(element).trim()} cannot be typeset`);
        }
        if (place === "a href") attribute.value = this.#link(attribute.value);
        if (cell.cell_type === "markdown" && (place === "a name" || /^(a|div|span|p) id$/.test(place))) {
          attribute.value = `${this.#anchor}-${attribute.value}`;
        }
      }
      if (cell.cell_type === "markdown" && /^h[1-6]$/.test(element.tagName)) this.#name(element);
    }
    return serialize(fragment);
  }

  /** Jupyter's anchor for a heading, behind the notebook's own so that two notebooks can share a heading. */
  #name(element: Tree.Element): void {
    const text = textOf(element).trim();
    let id = `${this.#anchor}-${text.replace(/\s/g, "-")}`;
    while (this.headings.some((heading) => heading.id === id)) id += "-";
    element.attrs = [...element.attrs.filter(({ name }) => name !== "id"), { name: "id", value: id }];
    const html = serialize(element).replace(/<\/?a\b[^>]*>/g, "");
    this.headings.push({ level: Number(element.tagName[1]), id, text, html });
  }

  #link(address: string): string {
    if (HAS_SCHEME.test(address)) return address;
    const [file, fragment] = address.split("#");
    const target = file ? resolve(dirname(this.#path), unescaped(file)) : resolve(this.#path);
    const anchor = this.#site.anchors.get(target);
    if (anchor) return `#${anchor}${fragment ? `-${fragment}` : ""}`;
    const path = relative(this.#site.folder, target).split(sep).map(encodeURIComponent).join("/");
    return fragment ? `${path}#${fragment}` : path;
  }

  #image(address: string, cell: Cell): string {
    if (address.startsWith("data:")) return address;
    const forms = Object.entries(cell.attachments?.[unescaped(address).replace(/^attachment:/, "")] ?? {});
    const attached = forms.find(([type]) => SHOWN_BY_BROWSERS.test(type));
    if (attached) return imageAddress(...attached);
    const skip = (why: string): string => {
      this.#site.warn(`${this.#path}: the image ${address} is not in the report, as ${why}`);
      return address;
    };
    if (forms.length > 0) return skip("its attachment holds no image that a browser shows");
    if (HAS_SCHEME.test(address)) return skip("it is not a local file");
    const extension = extname(address).toLowerCase();
    if (!/^\.(png|jpe?g|gif|svg|webp|avif|bmp)$/.test(extension)) return skip("it is not an image file");
    try {
      const bytes = Buffer.from(Deno.readFileSync(resolve(dirname(this.#path), unescaped(address))));
      return `data:image/${IMAGE_TYPES[extension] ?? extension.slice(1)};base64,${bytes.toString("base64")}`;
    } catch {
      return skip("it cannot be read");
    }
  }
}
