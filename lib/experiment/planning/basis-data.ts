/** Turns the bases in a spec into plain data. */
import { originOf } from "../../features/built-in.ts";
import { isMdp } from "../../mdp/mdp.ts";
import { spaceOf } from "../../mdp/problem.ts";
import { wrongShape } from "../../support/errors.ts";
import { asJsonData } from "../../support/json-data.ts";
import { isRecord } from "../../support/options.ts";
import { FAILURE, type Options } from "./job.ts";

/** A built-in basis becomes the data that makes it. Any other is code, which cannot be sent to a worker. */
function basisAsData(basis: unknown): unknown {
  const data = originOf(basis)?.spec ?? basis;
  if (!isRecord(data) || "features" in data || "cellOf" in data) throw cannotSend("basis");
  const space = isMdp(data.space) ? spaceOf(data.space) : data.space;
  return asJsonData({ ...data, space }, "the basis", FAILURE);
}

function cannotSend(what: string): Error {
  return wrongShape(
    `${FAILURE}: a ${what} of your own cannot be sent to a worker; export a function that makes it from a file, ` +
      'and pass { agent: "module", url: "./that-file.ts" }',
  );
}

export function withBasisAsData(options: Options): Options {
  if (options.controller !== undefined || "learn" in options) throw cannotSend("controller");
  if ("features" in options) return { basis: basisAsData(options) };
  return isRecord(options.basis) ? { ...options, basis: basisAsData(options.basis) } : options;
}

export function gridAsData(grid: Options | Options[]): unknown {
  if (Array.isArray(grid)) return grid.map(withBasisAsData);
  return Array.isArray(grid.basis) ? { ...grid, basis: grid.basis.map(basisAsData) } : grid;
}
