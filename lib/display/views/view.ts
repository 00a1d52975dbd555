/** Decides which tables and figures a result shows as. */
import { describe, wrongShape } from "../../support/errors.ts";
import { KIND, type Kind, setRenderer } from "../../support/showable.ts";
import type { Figure } from "../figures/figure.ts";
import { inNotebook, type Output, outputOf } from "../output.ts";
import type { Table } from "../tables/table.ts";
import { VIEWS } from "./all.ts";

/** A cell has one result, so all parts but the last go ahead of it as outputs of their own. */
async function outputOfParts(parts: readonly (Table | Figure)[]): Promise<Output> {
  const outputs: Output[] = [];
  for (const part of parts) outputs.push(await outputOf(part));
  if (inNotebook()) {
    for (const data of outputs.slice(0, -1)) {
      await Deno.jupyter.broadcast("display_data", { data, metadata: {}, transient: {} });
    }
    return outputs.at(-1) ?? {};
  }
  const joined = (type: string): string => outputs.map((output) => output[type]).join("\n");
  return Object.assign({}, ...outputs, { "text/html": joined("text/html"), "text/plain": joined("text/plain") });
}

setRenderer(async (result) => await outputOfParts(await viewsOf(result)));

/**
 * The tables and figures that a result shows as at the end of a cell, to save or to print.
 *
 * @example
 * ```ts
 * import { partitionFromCells, viewsOf } from "@pasa/pasa";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const [facts] = await viewsOf(partitionFromCells([0, 0, 1]));
 * assertStringIncludes(Deno.inspect(facts), "Largest cell");
 * ```
 */
export function viewsOf(result: unknown): Promise<(Table | Figure)[]> {
  return Promise.try(() => {
    const kind = (result as Record<symbol, Kind | undefined> | null)?.[KIND];
    if (kind) return [VIEWS[kind](result as never)].flat();
    throw wrongShape(`Cannot find the tables and figures of ${describe(result)}: expected a result of this module`);
  });
}
