/** A model in each of the foreign formats, which lack some of what a model can hold. */
import { END, isAvailable, type Mdp, SCATTER } from "../mdp/mdp.ts";
import { csvText, markedForExcel } from "../support/csv.ts";
import { rowMajor, sizeOf, type Tensor } from "./arrays/tensor.ts";
import { keysOf } from "./criterion.ts";
import { type Layout, MAX_BYTES, requireSize } from "./reading.ts";

type Notice = (message: string) => void;
type Outcome = [probability: number, next: number, reward: number, done: boolean];

/** The fewest bytes that an outcome takes as text. */
const BYTES_PER_OUTCOME = 16;

/** Lists each pair's outcomes with every scatter written out. An outcome that ends the episode names its own state. */
function outcomeLister(mdp: Mdp): { count: number; outcomesOf: (s: number, a: number) => Outcome[] } {
  const { actions, offsets, next, probability, reward, outcomeReward, scatter = [] } = mdp;
  const landings = [...scatter.entries()].filter(([, chance]) => chance > 0);
  const outcomesOf = (s: number, a: number): Outcome[] => {
    const pair = s * actions + a;
    const outcomes: Outcome[] = [];
    for (let o = offsets[pair]; o < offsets[pair + 1]; o++) {
      const paid = outcomeReward ? outcomeReward[o] : reward[pair];
      const ends = next[o] === END;
      if (next[o] !== SCATTER) outcomes.push([probability[o], ends ? s : next[o], paid, ends]);
      else for (const [state, chance] of landings) outcomes.push([probability[o] * chance, state, paid, false]);
    }
    return outcomes;
  };
  return { count: next.reduce((sum, target) => sum + (target === SCATTER ? landings.length : 1), 0), outcomesOf };
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** Gymnasium's P; inside an object if there is a start distribution, names or a criterion to keep. */
export function formatGymnasium(mdp: Mdp, notice: Notice): string {
  const { count, outcomesOf } = outcomeLister(mdp);
  const { states, actions, initial, stateNames, actionNames } = mdp;
  requireSize("the JSON", count * BYTES_PER_OUTCOME, MAX_BYTES.json);
  if (mdp.rewardVariance) notice("this format has no place for the reward variance");
  const lines = upTo(states).map((s) => {
    const offered = upTo(actions).filter((a) => isAvailable(mdp, s * actions + a));
    return `"${s}": ${JSON.stringify(Object.fromEntries(offered.map((a) => [a, outcomesOf(s, a)])))}`;
  });
  const table = `{\n${lines.join(",\n")}\n}`;
  if (initial[0] === 1 && !stateNames && !actionNames && !mdp.criterion) return `${table}\n`;
  const extras = { initial: [...initial], stateNames, actionNames, ...keysOf(mdp.criterion) };
  return `{"P": ${table},\n${JSON.stringify(extras).slice(1)}\n`;
}

/** A transition list. Names that a spreadsheet would run as formulas get an apostrophe, which reading removes. */
export function formatTransitionList(mdp: Mdp, delimiter: string, notice: Notice): string {
  const { count, outcomesOf } = outcomeLister(mdp);
  const { stateNames, actionNames } = mdp;
  requireSize("the list", count * BYTES_PER_OUTCOME, MAX_BYTES.file);
  if (mdp.rewardVariance) notice("this format has no place for the reward variance");
  if (mdp.initial[0] !== 1) notice("this format has no place for the start; give the option initial when reading it");
  if (mdp.criterion) notice("this format has no place for the discount, the horizon or the objective");
  const columns = mdp.next.includes(END) ? 6 : 5;
  const text = (rows: unknown[][]): string => csvText(rows.map((row) => row.slice(0, columns)), delimiter);
  const state = (s: number): string | number => stateNames?.[s] ?? s;
  const blocks = upTo(mdp.states).map((s) =>
    text(
      upTo(mdp.actions).flatMap((a) =>
        outcomesOf(s, a).map((
          [p, next, reward, done],
        ) => [state(s), actionNames?.[a] ?? a, state(next), p, reward, done])
      ),
    )
  );
  const header = text([["state", "action", "next_state", "probability", "reward", "done"]]);
  return markedForExcel(header + blocks.join(""));
}

function zeros(...shape: number[]): Tensor & { data: Float64Array } {
  return { shape, strides: rowMajor(shape), data: new Float64Array(sizeOf(shape)) };
}

function lone(value: number | string): Tensor | string[] {
  return typeof value === "string" ? [value] : { shape: [], strides: [], data: [value] };
}

/** The dense arrays by name, in at most `mostBytes`. An episode's end becomes one more state, which absorbs. */
export function denseArrays(
  mdp: Mdp,
  layout: Layout,
  mostBytes: number,
  notice: Notice,
): Record<string, Tensor | string[]> {
  const { actions } = mdp;
  const hasEnd = mdp.next.includes(END);
  const states = mdp.states + Number(hasEnd);
  requireSize(`a dense array for ${states} states`, 8 * states * (states + 2) * actions, mostBytes);
  if (hasEnd) notice(`arrays cannot end an episode, so an end leads to a new state, ${mdp.states}, that absorbs`);
  if (mdp.outcomeReward) notice("rewards that depend on the outcome were written as their mean");
  const isToolbox = layout === "mdptoolbox";
  const { outcomesOf } = outcomeLister(mdp);
  const P = isToolbox ? zeros(actions, states, states) : zeros(states, actions, states);
  const R = zeros(states, actions);
  const variance = zeros(states, actions);
  const initial = zeros(states);
  for (let s = 0, pair = 0; s < states; s++) {
    for (let a = 0; a < actions; a++, pair++) {
      const row = (isToolbox ? a * states + s : pair) * states;
      const outcomes = s < mdp.states ? outcomesOf(s, a) : [];
      for (const [chance, next, , done] of outcomes) P.data[row + (done ? mdp.states : next)] += chance;
      if (outcomes.length === 0) P.data[row + s] = 1;
      if (s < mdp.states) R.data[pair] = outcomes.length === 0 ? -Infinity : mdp.reward[pair];
    }
  }
  variance.data.set(mdp.rewardVariance ?? []);
  initial.data.set(mdp.initial);
  return {
    [isToolbox ? "P" : "Q"]: P,
    R,
    initial,
    ...(mdp.rewardVariance && { rewardVariance: variance }),
    ...(mdp.stateNames && { stateNames: [...mdp.stateNames, ...(hasEnd ? ["(end)"] : [])] }),
    ...(mdp.actionNames && { actionNames: [...mdp.actionNames] }),
    ...Object.fromEntries(Object.entries(keysOf(mdp.criterion)).map(([key, value]) => [key, lone(value)])),
    ...(states === actions && { layout: [layout] }),
  };
}

function nestedText({ shape, strides, data }: Tensor, axis = 0, start = 0): string {
  if (axis === shape.length) return String(data[start]);
  return `[${upTo(shape[axis]).map((i) => nestedText({ shape, strides, data }, axis + 1, start + i * strides[axis]))}]`;
}

/** Named arrays as JSON, with -Infinity as Python writes and reads it. */
export function formatJsonArrays(arrays: Record<string, Tensor | string[]>): string {
  const text = (array: Tensor | string[]): string => Array.isArray(array) ? JSON.stringify(array) : nestedText(array);
  return `{\n${Object.entries(arrays).map(([name, array]) => `  "${name}": ${text(array)}`).join(",\n")}\n}\n`;
}
