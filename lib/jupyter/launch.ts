/** Starts the user's Jupyter with this Deno as its kernel. */
import { delimiter, join } from "node:path";
import { wrongValue } from "../support/errors.ts";
import { KERNEL_ARGUMENTS } from "./kernel.ts";
import { RELAY } from "./relay.ts";

const FRONT_ENDS = ["jupyter-lab", "jupyter-notebook"];

const NOT_INSTALLED = `Cannot open the notebooks: neither ${FRONT_ENDS.join(" nor ")} is on PATH. Install one:
  pipx install jupyterlab             any system with Python (or: python3 -m pip install jupyterlab)
  sudo apt install jupyter-notebook   Debian and Ubuntu
  brew install jupyterlab             macOS
The commands "reproduce" and "report" run notebooks without Jupyter.`;

/** Writes a kernel's description where Jupyter finds it when `folder` is on JUPYTER_PATH. */
export async function describeKernel(folder: string): Promise<void> {
  const kernel = join(folder, "kernels", "deno");
  // On Windows, Jupyter would end the relay and leave the kernel running.
  const start = Deno.build.os === "windows" ? KERNEL_ARGUMENTS : ["run", "-A", "--no-config", "--no-lock", RELAY];
  const argv = [Deno.execPath(), ...start, "{connection_file}"];
  await Deno.mkdir(kernel, { recursive: true });
  await Deno.writeTextFile(
    join(kernel, "kernel.json"),
    JSON.stringify({ argv, display_name: "Deno", language: "typescript" }),
  );
}

function spawnFrontEnd(args: string[], env: Record<string, string>): Deno.ChildProcess {
  for (const program of FRONT_ENDS) {
    try {
      return new Deno.Command(program, { args, env }).spawn();
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }
  throw wrongValue(NOT_INSTALLED);
}

/** Runs Jupyter until it ends, and gives its exit code. The kernel is registered for this run alone. */
export async function launchJupyter(args: string[]): Promise<number> {
  const folder = await Deno.makeTempDir({ prefix: "pasa-jupyter-" });
  try {
    await describeKernel(folder);
    const JUPYTER_PATH = [folder, Deno.env.get("JUPYTER_PATH")].filter(Boolean).join(delimiter);
    const jupyter = spawnFrontEnd(args, { JUPYTER_PATH });
    // Ctrl-C reaches Jupyter too, which asks before it shuts down; we stay for as long as it does.
    Deno.addSignalListener("SIGINT", () => {});
    if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => jupyter.kill("SIGTERM"));
    return (await jupyter.status).code;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
