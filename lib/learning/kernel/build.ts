/** Compiles the `.as` files into `binary.ts`. With `--check` it fails if the stored binary differs, and writes nothing. */
import asc from "npm:assemblyscript@0.28.20/asc";

const target = new URL("./binary.ts", import.meta.url);
// They are compiled as one file, so each can use what those before it declare.
const sources = ["switches", "shared", "sarsa", "car", "world", "traces", "cells", "features", "general"].map((name) =>
  Deno.readTextFileSync(new URL(`./${name}.as`, target))
);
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
const text =
  `// Generated from the .as files by \`deno task kernel\`.\nexport const KERNEL_BASE64: string = [\n${lines}].join("");\n`;
if (!Deno.args.includes("--check")) await Deno.writeTextFile(target, text);
else if (text === (await Deno.readTextFile(target)).replaceAll("\r\n", "\n")) {
  console.log("The kernel's binary matches its source.");
} else {
  console.error("The kernel's binary does not match its source; run `deno task kernel`.");
  Deno.exit(1);
}
