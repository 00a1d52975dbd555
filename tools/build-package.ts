/**
 * Builds dist/, the module as JavaScript, since Deno runs no TypeScript from node_modules. npm calls this before it
 * packs the repository or installs it from git.
 */
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

// The first line fetches the Deno that the module is tested on, so `npx pasa` needs only Node.
const COMMAND = `#!/usr/bin/env -S npx -y deno@${Deno.version.deno} run -A
import { main } from "./lib/cli/main.js";

Deno.exit(await main(Deno.args));
`;

Deno.chdir(join(import.meta.dirname!, ".."));
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");

const pack = ["pack", "--quiet", "--allow-dirty", "--no-source-maps", "--output", "dist/code.tgz"];
execFileSync(Deno.execPath(), pack, { stdio: ["ignore", 2, 2] });
execFileSync("tar", ["-xzf", "code.tgz", "--strip-components=1"], { cwd: "dist", stdio: "inherit" });
for (const name of ["code.tgz", "package.json", "README.md", "LICENSE"]) rmSync(join("dist", name), { force: true });

// Packing rewrites imports, but not the specifiers that find a dependency's fonts and WebAssembly.
for (const name of readdirSync("dist", { recursive: true, encoding: "utf8" })) {
  if (!name.endsWith(".js")) continue;
  const path = join("dist", name);
  writeFileSync(path, readFileSync(path, "utf8").replace(/"npm:(@?[^@"]+)@[^/"]+/g, '"$1'));
}

// The stored results, which `pasa paper` reads.
cpSync("analysis", "dist/analysis", { recursive: true, filter: (path) => !/\.ts$|benchmarks$/.test(path) });
writeFileSync("dist/pasa.js", COMMAND, { mode: 0o755 });
