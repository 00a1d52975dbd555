/** Lets a result show itself in a notebook while `lib/display` alone decides how. */
import { describe } from "./errors.ts";

/** The kinds of result. The compiler makes `lib/display/views/all.ts` give each a view. */
export type Kind =
  | "partition"
  | "pasa"
  | "learner"
  | "simulator-check"
  | "mdp"
  | "policy"
  | "evaluation"
  | "scores"
  | "solution"
  | "advice"
  | "experiment"
  | "experiment-summary"
  | "experiment-curves"
  | "experiment-comparison"
  | "error-bounds-check"
  | "family-bounds-check"
  | "cell-guarantee"
  | "continuous-bounds-check"
  | "approach"
  | "naive-bound-check"
  | "uniform-prior-check"
  | "example-check"
  | "complexity-check"
  | "convergence-check"
  | "singletons-check"
  | "family-singletons-check"
  | "merged-cells-check"
  | "check"
  | "check-summary"
  | "search-result"
  | "bound-check"
  | "confirmation"
  | "cycle-moments-check"
  | "cyclic-states-check"
  | "small-set-check"
  | "fixed-cells-check"
  | "optimal-cycles-check";

/** The hook that Deno's kernel calls on the value that ends a cell. */
export const DISPLAY: symbol = Symbol.for("Jupyter.display");

/** Holds a result's kind. */
export const KIND: symbol = Symbol("kind");

/** Notebook output by media type. */
export type MediaBundle = Record<string, unknown>;

type Renderer = (result: unknown) => Promise<MediaBundle>;

let render: Renderer = (result) => Promise.resolve({ "text/plain": describe(result) });

/** Sets how results are drawn. */
export function setRenderer(renderer: Renderer): void {
  render = renderer;
}

/** Marks `value` as a result of `kind`. The mark is not enumerable, so the value stays plain data. */
export function showable<T extends object>(value: T, kind: Kind): T {
  Object.defineProperty(value, KIND, { value: kind, configurable: true });
  return Object.defineProperty(value, DISPLAY, { value: () => render(value), configurable: true });
}
