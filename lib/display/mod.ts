import "./experiment-progress.ts";
import "./mend-kernel.ts";

export { type AgentScale, agentScale } from "./agents.ts";
export { type Figure, figure, type FigureOptions, type PlotBuilder } from "./figures/figure.ts";
export { type Column, type Table, table, type TableOptions } from "./tables/table.ts";
export type { Verdict } from "./tables/verdicts.ts";
export { cellHistoryFigure, type CellHistoryOptions, type CellSnapshot } from "./figures/cell-history.ts";
export { gridFigure } from "./figures/grid.ts";
export { viewsOf } from "./views/view.ts";
