/** The few ways in which a report reads and changes a tree of HTML. */
import { defaultTreeAdapter as adapter, type DefaultTreeAdapterTypes as Tree, parseFragment } from "npm:parse5@8.1.1";

export { serialize as innerHtml, serializeOuter as outerHtml } from "npm:parse5@8.1.1";

export type Element = Tree.Element;
export type Node = Tree.ChildNode;

export const isElement = (node: Node | undefined): node is Element => node !== undefined && "tagName" in node;

/** The nodes of `html`, with every tag closed. */
export function nodesOf(html: string): Node[] {
  return [...parseFragment(html).childNodes];
}

/** The first element of `html`, with `children` added. */
export function element(html: string, children: readonly Node[] = []): Element {
  const made = nodesOf(html).find(isElement)!;
  adapter.detachNode(made);
  append(made, children);
  return made;
}

export function append(parent: Element, nodes: readonly Node[]): void {
  for (const node of [...nodes]) {
    adapter.detachNode(node);
    adapter.appendChild(parent, node);
  }
}

export function insertBefore(node: Node, nodes: readonly Node[]): void {
  for (const each of [...nodes]) {
    adapter.detachNode(each);
    adapter.insertBefore(node.parentNode!, each, node);
  }
}

export function prepend(parent: Element, nodes: readonly Node[]): void {
  if (parent.childNodes.length > 0) insertBefore(parent.childNodes[0], nodes);
  else append(parent, nodes);
}

export function replace(node: Node, nodes: readonly Node[] = []): void {
  insertBefore(node, nodes);
  adapter.detachNode(node);
}

export function depthOf(nodes: readonly Node[]): number {
  let depth = 0;
  for (let level = nodes; level.length > 0; depth++) {
    level = level.flatMap((node) => isElement(node) ? node.childNodes : []);
  }
  return depth;
}

/** The elements within `parent`, in the order of the page. */
export function elementsIn(parent: Element): Element[] {
  return parent.childNodes.filter(isElement).flatMap((child) => [child, ...elementsIn(child)]);
}

export function attribute({ attrs }: Element, name: string): string | undefined {
  return attrs.find((each) => each.name === name)?.value;
}

/** Without a value it removes the attribute. */
export function setAttribute(target: Element, name: string, value?: string): void {
  const own = target.attrs.find((each) => each.name === name);
  if (value === undefined) target.attrs = target.attrs.filter((each) => each !== own);
  else if (own) own.value = value;
  else target.attrs.push({ name, value });
}

export function hasClass(target: Element, name: string): boolean {
  return attribute(target, "class")?.split(/\s+/).includes(name) ?? false;
}

export function headingLevel({ tagName }: Element): number | undefined {
  return /^h[1-6]$/.test(tagName) ? Number(tagName[1]) : undefined;
}

export function textOf(node: Node): string {
  if ("value" in node) return node.value;
  // A typeset formula holds its text twice, once as MathML.
  return isElement(node) && node.tagName !== "math" ? node.childNodes.map(textOf).join("") : "";
}
