/** An experiment's progress bar in a notebook: one output that is updated in place. */
import { progressText, type Reporter, setNotebookReporter } from "../experiment/running/progress.ts";
import { inNotebook } from "./output.ts";

function notebookReporter(): Reporter {
  const transient = { display_id: crypto.randomUUID() };
  let shown = false;
  return async (progress) => {
    const text = progressText(progress);
    const bar = progress.ended ? "" : `<progress value="${progress.fraction}"></progress> `;
    const data = { "text/plain": text, "text/html": `<div>${bar}${text}</div>` };
    await Deno.jupyter.broadcast(shown ? "update_display_data" : "display_data", { data, metadata: {}, transient });
    shown = true;
  };
}

setNotebookReporter(() => inNotebook() ? notebookReporter() : undefined);
