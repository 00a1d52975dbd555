/**
 * Compiles each kernel's `.as` files into the `binary.ts` beside them. With `--check` it fails if a stored binary
 * differs, and writes nothing.
 */
import asc from "npm:assemblyscript@0.28.20/asc";
import binaryen from "npm:assemblyscript@0.28.20/binaryen";
import { FIRST_MARK, MARKED_PAGES, marksIn } from "../lib/learning/kernel/marks.ts";

type Output = { binary: Uint8Array; text: string };

/** The sources are compiled as one file, so each can use what those before it declare. */
async function compile(folder: string, names: string[], memory: object): Promise<Output> {
  const sources = names.map((name) => Deno.readTextFileSync(new URL(`../${folder}/${name}.as`, import.meta.url)));
  const { error, stderr, binary, text } = await asc.compileString(sources.join("\n"), {
    optimizeLevel: 3,
    shrinkLevel: 0,
    runtime: "stub",
    noAssert: true,
    importMemory: true,
    noExportMemory: true,
    enable: ["simd"],
    ...memory,
  }) as Awaited<ReturnType<typeof asc.main>> & Output;
  if (error) throw new Error(`Cannot compile the kernel:\n${stderr}`);
  return { binary, text };
}

/** Turns each call of `rarely` into a hint for the branch that follows it. */
function withHints(text: string): string {
  return text
    .replace(/\(import "\w+" "rarely" .*/, "")
    .replaceAll(/call \$\w+\/rarely((?:\s+(?:end|i32\.eqz))*\s+)(?=if|br_if)/g, (_, between: string) => {
      const isLikely = between.split("eqz").length % 2 === 0;
      return `${between}(@metadata.code.branch_hint "\\0${Number(isLikely)}") `;
    });
}

/** Puts a mark in the place of each constant that the kernel declares. */
function withMarks(text: string): { binary: Uint8Array; constants: string[] } {
  const declaration = /\(import "\w+" "(\w+)" \(global \S+ i32\)\)/g;
  const constants = Array.from(text.matchAll(declaration), ([, name]) => name);
  let uses = 0;
  const marked = text.replaceAll(declaration, "").replaceAll(/global\.get \$\w+\/(\w+)/g, (use, name) => {
    if (!constants.includes(name)) return use;
    uses++;
    return `i32.const ${FIRST_MARK + constants.indexOf(name)}`;
  });
  const binary = binaryen.parseText(marked).emitBinary();
  if (marksIn(binary).length !== uses) throw new Error("Cannot tell the marks from other bytes of the kernel");
  return { binary, constants };
}

function listing(name: string, entries: string[], ending: string): string {
  return `export const ${name} = [\n${entries.map((entry) => `  "${entry}",\n`).join("")}]${ending};\n`;
}

function moduleText(binary: Uint8Array, constants?: string[]): string {
  const code = listing("KERNEL_BASE64: string", binary.toBase64().match(/.{1,112}/g)!, '.join("")');
  const names = constants ? `\n${listing("KERNEL_CONSTANTS", constants, " as const")}` : "";
  return `// Generated from the .as files by \`deno task kernel\`.\n${code}${names}`;
}

const BUILDS: Record<string, (folder: string) => Promise<string>> = {
  async "lib/learning/kernel"(folder): Promise<string> {
    const names = ["switches", "shared", "sarsa", "car", "world", "traces", "cells", "features", "general"];
    const { text } = await compile(folder, names, { initialMemory: MARKED_PAGES, maximumMemory: MARKED_PAGES });
    const { binary, constants } = withMarks(withHints(text));
    return moduleText(binary, constants);
  },
  async "lib/exact/fronts"(folder): Promise<string> {
    // A least size spares each access one of two bounds checks.
    return moduleText((await compile(folder, ["dense"], { initialMemory: 1 })).binary);
  },
};

for (const [folder, build] of Object.entries(BUILDS)) {
  const target = new URL(`../${folder}/binary.ts`, import.meta.url);
  const text = await build(folder);
  if (!Deno.args.includes("--check")) await Deno.writeTextFile(target, text);
  else if (text === (await Deno.readTextFile(target)).replaceAll("\r\n", "\n")) {
    console.log(`The binary in ${folder} matches its source.`);
  } else {
    console.error(`The binary in ${folder} does not match its source; run \`deno task kernel\`.`);
    Deno.exitCode = 1;
  }
}
