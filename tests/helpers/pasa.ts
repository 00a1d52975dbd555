// Runs the command line in a process of its own.
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../lib/cli/main.ts", import.meta.url));

export function pasaCommand(args, options = {}) {
  const piped = { stdout: "piped", stderr: "piped" };
  return new Deno.Command(Deno.execPath(), { args: ["run", "-A", MAIN, ...args.map(String)], ...piped, ...options });
}

export async function pasa(args, options) {
  const { code, stdout, stderr } = await pasaCommand(args, options).output();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

export async function pasaJson(args, options) {
  const { code, stdout, stderr } = await pasa([...args, "--json"], options);
  if (code !== 0) throw new Error(`pasa ${args.join(" ")} exited ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

// Asks until the answer is truthy, for a minute at most.
export async function eventually(ask, pause = 20) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    const answer = await ask();
    if (answer) return answer;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  throw new Error(`Gave up waiting for ${ask}`);
}

export async function inTempDir(use, options) {
  const folder = await Deno.makeTempDir(options);
  try {
    return await use(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
