export const MODULE = new URL("../../mod.ts", import.meta.url).href;

/** A notebook whose cells are code, given as text, or anything else, given as cells. */
export function notebookOf(...cells) {
  const whole = (cell) => ({ cell_type: "code", metadata: {}, ...typeof cell === "string" ? { source: cell } : cell });
  return { nbformat: 4, nbformat_minor: 4, metadata: {}, cells: cells.map(whole) };
}

export const prose = (source, more = {}) => ({ cell_type: "markdown", source, ...more });

/** A notebook as if it had run. */
export const runOf = (path, ...cells) => ({ path, notebook: notebookOf(...cells), seeds: [], seconds: 1 });

/** A code cell with this output. */
export const showing = (data, source = "x") => ({
  source,
  outputs: [{ output_type: "display_data", data, metadata: {} }],
});

function refuse(warning) {
  throw new Error(`Unexpected warning: ${warning}`);
}

/** The pages of a report, by their files' names. */
export async function pages(runs, warn = refuse, options = {}) {
  const { gatherMaterials, renderReport } = await import("../../lib/jupyter/report/report.ts");
  return await renderReport(runs, { ...await gatherMaterials(runs, warn), file: "index.html", warn, ...options });
}

export const page = async (...args) => [...(await pages(...args)).values()][0];
