import type { Figure } from "../figures/figure.ts";
import type { Table } from "../tables/table.ts";

/** Gives the tables and figures that a result shows as. */
export type Viewer<Result> = (result: Result) => Table | Figure | readonly (Table | Figure)[];
