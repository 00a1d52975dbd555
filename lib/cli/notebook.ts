/** `pasa notebook`: opens Jupyter with Deno's kernel registered. */
import { launchJupyter } from "../jupyter/launch.ts";
import { type Command, defineCommand } from "./command.ts";

export const command: Command = defineCommand({
  operands: ["[ARGUMENT...]"],
  details: "Starts JupyterLab, or else Jupyter Notebook, in the current folder. A folder or notebook to open, and\n" +
    "anything after --, goes to Jupyter.\n\nExample:\n  pasa notebook my.ipynb -- --port 9000",
  flags: {},
  run: async (_, args) => ({ json: null, text: "", exitCode: await launchJupyter(args) }),
});
