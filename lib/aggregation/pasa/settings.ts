/** PASA's options and their defaults. */
import { requireLength } from "../../mdp/distribution.ts";
import { wrongValue } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import type { BaseRule } from "../cells/halving.ts";
import { requireCellsFit } from "../cells/order.ts";

/** The most cells that an adapter may have. */
export const MAX_CELLS = 2 ** 24;

/** Options of PASA. The defaults are those of the paper's experiments. */
export interface PasaOptions {
  /** X, the number of cells. Default 140, or S if that is less. */
  cells?: number;
  /** X₀, the number of base cells; below X. Default X/2, rounded down. */
  baseCells?: number;
  /** How the base cells are made. Default `"halved"`. */
  base?: "halved" | "equal";
  /** `"experiment"` (default) turns the five changes of the paper's last appendix on; `"analysed"` turns them off. */
  form?: "experiment" | "analysed";
  /** ς, the rate at which visit estimates move in one step: one number, or one for each cell. Default 1e-8. */
  rate?: number | ArrayLike<number>;
  /** ϑ. Default 0.9 if the threshold is relative, and 1e-4 if it is additive. */
  threshold?: number;
  /** ν, the number of steps between regenerations. Default 50,000. */
  period?: number;
  /** Change 2: a split moves when its estimate is below ϑ × the largest, not the largest − ϑ. */
  relativeThreshold?: boolean;
  /** Change 4: an estimate follows its set of states when the splits are renumbered. */
  reuseEstimates?: boolean;
  /** Change 5: visits are counted, and estimates move once a period, at the rate ς·ν. */
  batched?: boolean;
  /** The first split vector ρ. By default each split takes the largest cell. */
  splits?: ArrayLike<number>;
}

/** PASA's options with every default filled in. */
export interface PasaSettings {
  readonly cells: number;
  readonly baseCells: number;
  readonly base: BaseRule;
  readonly rate: number | number[];
  readonly threshold: number;
  readonly period: number;
  readonly relativeThreshold: boolean;
  readonly reuseEstimates: boolean;
  readonly batched: boolean;
  readonly splits?: number[];
}

export const PASA_DEFAULTS = {
  cells: 140,
  base: "halved",
  rate: 1e-8,
  period: 50_000,
  relativeThreshold: 0.9,
  additiveThreshold: 1e-4,
} as const;

const isRate = (value: unknown): boolean => typeof value === "number" && value > 0 && value <= 1;
const rateWanted = "a number above 0 and at most 1, or an array of them";

export const pasaEntries = {
  cells: v.optional(check.wholeNumber(1, MAX_CELLS)),
  baseCells: v.optional(check.wholeNumber(1)),
  base: v.optional(check.oneOf(["halved", "equal"])),
  form: v.optional(check.oneOf(["experiment", "analysed"])),
  rate: v.optional(v.pipe(
    v.custom<number | ArrayLike<number>>((value) => typeof value === "number" || check.isList(value), rateWanted),
    v.check((value) => typeof value === "number" ? isRate(value) : Array.from(value).every(isRate), rateWanted),
  )),
  threshold: v.optional(check.probability),
  period: v.optional(check.wholeNumber(1)),
  relativeThreshold: v.optional(check.flag),
  reuseEstimates: v.optional(check.flag),
  batched: v.optional(check.flag),
  splits: v.optional(check.numberList),
};

/** X, checked against the number of states. */
export function cellsFor(options: { cells?: number }, states: number, failure: string): number {
  const cells = options.cells ?? Math.min(PASA_DEFAULTS.cells, states);
  requireCellsFit(cells, states, failure);
  return cells;
}

/** X₀, checked against X. */
export function baseCellsFor(options: { baseCells?: number }, cells: number, failure: string): number {
  const baseCells = options.baseCells ?? Math.max(1, Math.floor(cells / 2));
  if (baseCells >= cells) {
    throw wrongValue(`${failure}: baseCells is ${baseCells}, expected fewer than the ${cells} cells`);
  }
  return baseCells;
}

export function resolvePasaOptions(options: PasaOptions, states: number, failure: string): PasaSettings {
  const changed = options.form !== "analysed";
  const { relativeThreshold = changed, reuseEstimates = changed, batched = changed } = options;
  const { base = PASA_DEFAULTS.base, period = PASA_DEFAULTS.period, rate = PASA_DEFAULTS.rate } = options;
  const { threshold = relativeThreshold ? PASA_DEFAULTS.relativeThreshold : PASA_DEFAULTS.additiveThreshold } = options;
  const cells = cellsFor(options, states, failure);
  const baseCells = baseCellsFor(options, cells, failure);
  if (typeof rate !== "number") requireLength(rate, cells, "rate", failure);
  if (options.splits) requireLength(options.splits, cells - baseCells, "splits", failure);
  const fastest = typeof rate === "number" ? rate : Array.from(rate).reduce((a, b) => Math.max(a, b));
  if (batched && fastest * period > 1 + 1e-12) {
    throw wrongValue(
      `${failure}: rate ${fastest} times period ${period} is above 1, so batched estimates would overshoot; ` +
        "lower one of them or set batched: false",
    );
  }
  return {
    cells,
    baseCells,
    base,
    rate: typeof rate === "number" ? rate : Array.from(rate),
    threshold,
    period,
    relativeThreshold,
    reuseEstimates,
    batched,
    ...(options.splits && { splits: Array.from(options.splits) }),
  };
}
