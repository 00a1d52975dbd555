export const MODULE = new URL("../../mod.ts", import.meta.url).href;

/** A notebook whose cells are code, given as text, or anything else, given as cells. */
export function notebookOf(...cells) {
  const whole = (cell) => ({ cell_type: "code", metadata: {}, ...typeof cell === "string" ? { source: cell } : cell });
  return { nbformat: 4, nbformat_minor: 4, metadata: {}, cells: cells.map(whole) };
}

export const prose = (source, more = {}) => ({ cell_type: "markdown", source, ...more });
