/** The `pasa` command line. */
import { VERSION } from "../jupyter/version.ts";
import { describe, wrongShape } from "../support/errors.ts";
import { suggest } from "../support/options.ts";
import { type Command, definitions } from "./command.ts";
import { exitCodeOf, print, runCommand } from "./invoke.ts";

/** Each command loads when it is called, so that none pays for another's dependencies. */
const COMMANDS: Record<string, [summary: string, load: () => Promise<{ command: Command }>]> = {
  run: ["Run an experiment", () => import("./run.ts")],
  solve: ["Find the optimal values and policy of a model in a file", () => import("./solve.ts")],
  evaluate: ["Evaluate a policy exactly on a model in a file", () => import("./evaluate.ts")],
  advise: ["Name an agent and a budget for a model, and say whether PASA will help", () => import("./advise.ts")],
  paper: ["Compare the stored full-scale results with the paper's figures", () => import("./paper.ts")],
  submit: ["Submit an experiment to Slurm as a job array", () => import("./submit.ts")],
  status: ["Show the state of what was submitted to Slurm", () => import("./status.ts")],
  work: ["Run one task of a job array; Slurm calls this", () => import("./work.ts")],
  report: ["Run notebooks and write them as one HTML file", () => import("./report.ts")],
  reproduce: ["Run the notebooks in notebooks/ and write out/index.html", () => import("./reproduce.ts")],
  notebook: ["Open Jupyter with Deno's kernel", () => import("./notebook.ts")],
};

function overview(): string {
  const commands = definitions(Object.entries(COMMANDS).map(([name, [summary]]) => [name, summary]));
  const more = `"pasa COMMAND --help" lists a command's options, and "pasa --version" gives the version.`;
  return `Usage: pasa COMMAND [options]\n\nCommands:\n${commands}\n\n${more}`;
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined || ["help", "--help", "-h"].includes(name)) {
    if (name === "help" && args.length > 0) return dispatch([args[0], "--help"]);
    await print(overview());
    return 0;
  }
  if (["version", "--version", "-V", "-v"].includes(name)) {
    const versions = { version: VERSION, deno: Deno.version.deno };
    await print(args.includes("--json") ? JSON.stringify(versions) : `pasa ${VERSION} on Deno ${versions.deno}`);
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw wrongShape(`Cannot run pasa: unknown command ${describe(name)}; ${suggest(name, Object.keys(COMMANDS))}`);
  }
  const [summary, load] = COMMANDS[name];
  return await runCommand(`pasa ${name}`, summary, (await load()).command, args);
}

/** Runs the command line on `args` and gives its exit code. */
export function main(args: string[]): Promise<number> {
  return exitCodeOf(() => dispatch(args));
}

if (import.meta.main) Deno.exit(await main(Deno.args));
