/**
 * Compiles each kernel's `.as` files into the `binary.ts` beside them. With `--check` it fails if a stored binary
 * differs, and writes nothing.
 */
import asc from "npm:assemblyscript@0.28.20/asc";

/** By folder: its sources. They are compiled as one file, so each can use what those before it declare. */
const KERNELS: Record<string, string[]> = {
  "lib/learning/kernel": ["switches", "shared", "sarsa", "car", "world", "traces", "cells", "features", "general"],
  "lib/exact/fronts": ["dense"],
};

async function compile(sources: string[]): Promise<string> {
  const { error, stderr, binary } = await asc.compileString(
    sources.join("\n"),
    {
      optimizeLevel: 3,
      shrinkLevel: 0,
      runtime: "stub",
      noAssert: true,
      importMemory: true,
      initialMemory: 1, // Spares each access one of two bounds checks.
      noExportMemory: true,
      enable: ["simd"],
    },
  ) as Awaited<ReturnType<typeof asc.main>> & { binary: Uint8Array };
  if (error) throw new Error(`Cannot compile the kernel:\n${stderr}`);
  const lines = binary.toBase64().match(/.{1,112}/g)!.map((line) => `  "${line}",\n`).join("");
  return `// Generated from the .as files by \`deno task kernel\`.\nexport const KERNEL_BASE64: string = [\n${lines}].join("");\n`;
}

for (const [folder, names] of Object.entries(KERNELS)) {
  const target = new URL(`../${folder}/binary.ts`, import.meta.url);
  const text = await compile(names.map((name) => Deno.readTextFileSync(new URL(`./${name}.as`, target))));
  if (!Deno.args.includes("--check")) await Deno.writeTextFile(target, text);
  else if (text === (await Deno.readTextFile(target)).replaceAll("\r\n", "\n")) {
    console.log(`The binary in ${folder} matches its source.`);
  } else {
    console.error(`The binary in ${folder} does not match its source; run \`deno task kernel\`.`);
    Deno.exitCode = 1;
  }
}
