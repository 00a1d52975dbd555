export { type AgentScale, agentScale } from "./agents.ts";
export { type Figure, figure, type FigureOptions, type PlotBuilder } from "./figure.ts";
export { type Column, type Table, table, type TableOptions } from "./table.ts";
export type { Verdict } from "./verdicts.ts";
import "./keep-kernel.ts";
import "./exact-views.ts";
import "./experiment-views.ts";
import "./cell-views.ts";
export { cellHistoryFigure, type CellHistoryOptions, type CellSnapshot } from "./cell-history.ts";
