import { assertEquals } from "@std/assert";
import { readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const LIB = join(import.meta.dirname, "../lib");
const FLOORS = [
  ["support"],
  ["mdp"],
  ["environments", "formats", "aggregation", "features"],
  ["learning", "exact", "core.ts"],
  ["theory", "experiment", "reproduction"],
  ["display"],
  ["jupyter", "cli"],
];

const files = readdirSync(LIB, { recursive: true }).filter((name) => name.endsWith(".ts"));
const codeOf = (file) => Deno.readTextFileSync(join(LIB, file)).replace(/\/\*\*.*?\*\//gs, "");
const importsOf = new Map(files.map((file) => {
  const specifiers = [...codeOf(file).matchAll(/(?:from |import\(|import )"(\.[^"]+)"/g)];
  return [file, specifiers.map(([, specifier]) => relative(LIB, join(LIB, dirname(file), specifier)))];
}));

function reachedFrom(file) {
  const reached = new Set(importsOf.get(file));
  for (const each of reached) for (const next of importsOf.get(each)) reached.add(next);
  return reached;
}

Deno.test("imports stay within lib/ and never lead to a higher floor", () => {
  const floorOf = (file) => FLOORS.findIndex((folders) => folders.includes(file.split(/[/\\]/)[0]));
  const upward = files.flatMap((file) =>
    importsOf.get(file).filter((to) => floorOf(to) < 0 || floorOf(to) > floorOf(file)).map((to) => `${file} → ${to}`)
  );
  assertEquals(upward, []);
});

Deno.test("no file imports itself, however indirectly", () => {
  assertEquals(files.filter((file) => reachedFrom(file).has(file)), []);
});

Deno.test("the core uses nothing of Deno or Node", () => {
  assertEquals([...reachedFrom("core.ts")].filter((file) => /\bDeno\b|"node:|\bprocess\./.test(codeOf(file))), []);
});
