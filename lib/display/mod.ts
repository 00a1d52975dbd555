import "./mend-kernel.ts";
import "./progress.ts";

export { type AgentScale, agentScale } from "./agents.ts";
export { type Figure, figure, type FigureOptions, type PlotBuilder } from "./figures/figure.ts";
export { type Column, type Table, table, type TableOptions } from "./tables/table.ts";
export type { Verdict } from "./tables/verdicts.ts";
export { cellHistoryFigure, type CellHistoryOptions, type CellSnapshot } from "./figures/cell-history.ts";
export { gridFigure } from "./figures/grid.ts";
export { valueMap, type ValueMapOptions } from "./figures/maps/value-map.ts";
export { sliders, type SlidersOptions } from "./figures/sliders.ts";
export { viewsOf } from "./views/view.ts";
