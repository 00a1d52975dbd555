/** Draws the manual's pictures, docs/splits.svg and docs/gridworld.svg: `deno run -A analysis/pictures.ts`. */
import { figure, pasaLimit, valueMap } from "../mod.ts";
import { FIRST_LAYOUT, FIRST_SETTING, Run } from "../notebooks/live/world.ts";

const STATES = 32;
const BASE_CELLS = 4;
const SPLITS = 7;
const BUSY = new Map([[5, 0.45], [21, 0.25], [22, 0.15]]);

const psi = Array.from({ length: STATES }, (_, state) => BUSY.get(state) ?? 0.15 / (STATES - BUSY.size));
const stages = Array.from({ length: SPLITS + 1 }, (_, splits) => splits === 0 ? "Base cells" : `Split ${splits}`);

const cells = stages.flatMap((stage, splits) => {
  const cellOf = splits === 0
    ? psi.map((_, state) => Math.floor(state * BASE_CELLS / STATES))
    : [...pasaLimit(psi, { cells: BASE_CELLS + splits, baseCells: BASE_CELLS }).cellOf];
  return [...new Set(cellOf)].map((cell) => {
    const from = cellOf.indexOf(cell);
    const to = cellOf.lastIndexOf(cell) + 1;
    return { stage, from, to, share: psi.slice(from, to).reduce((sum, share) => sum + share) };
  });
});

const frame = { marginLeft: 80, marginRight: 10 };
const x = { domain: [0, STATES], label: "State" };

await figure((Plot) => [{
  ...frame,
  height: 120,
  marginBottom: 6,
  x: { ...x, axis: null },
  y: { label: "Share of time in each state (%)", percent: true, ticks: 3, grid: true },
  marks: [Plot.rectY(psi, { x1: (_, s) => s, x2: (_, s) => s + 1, y: Plot.identity, fill: "#707070", insetRight: 1 })],
}, {
  ...frame,
  height: 240,
  marginTop: 4,
  x,
  y: { domain: stages, label: null, tickSize: 0 },
  color: { domain: [0, 0.5], range: ["#eef3fb", "#6f9fe6"], type: "linear" },
  marks: [
    Plot.barX(cells, { x1: "from", x2: "to", y: "stage", fill: "share", stroke: "#1f5fd0", strokeWidth: 0.7 }),
    Plot.text(cells, {
      x: ({ from, to }) => (from + to) / 2,
      y: "stage",
      text: ({ share }) => Math.round(100 * share),
    }),
  ],
}], { columns: 1 }).save(`${import.meta.dirname}/../docs/splits.svg`);

const run = new Run(FIRST_LAYOUT, FIRST_SETTING);
while (!run.isOver) run.advance();
await valueMap(run.learner).save(`${import.meta.dirname}/../docs/gridworld.svg`);
