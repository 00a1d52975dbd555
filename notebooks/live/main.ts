/// <reference lib="dom" />
/** Puts a live Gridworld in place of the front page's still picture. The report bundles this file into the page. */
import { drawBoard, type Marks } from "./board.ts";
import { chartOf, shortCount } from "./chart.ts";
import { CELL_COUNTS, PANEL } from "./panel.ts";
import {
  AGENTS,
  FIRST_LAYOUT,
  FIRST_SETTING,
  isMovable,
  type Layout,
  moved,
  Run,
  type Setting,
  SIDE,
  walled,
} from "./world.ts";

/** The early points take microseconds, so they are held back for the eye to follow. */
const MILLISECONDS_PER_POINT = 150;
const MILLISECONDS_OF_WORK = 12;
const STEPS_AT_ONCE = 1e5;
const MOST_RUNS = 5;
const KEY_MOVES: Record<string, number> = { ArrowUp: -SIDE, ArrowDown: SIDE, ArrowLeft: -1, ArrowRight: 1 };

const root = Object.assign(document.createElement("div"), { id: "live", innerHTML: PANEL });
const named = <Kind extends Element = HTMLInputElement>(name: string): Kind => root.querySelector(`[name=${name}]`)!;
const canvas = root.querySelector("canvas")!;

let layout = FIRST_LAYOUT;
let setting = FIRST_SETTING;
/** The runs on this layout; the last is the current one. */
let runs: Run[] = [];
let marks: Marks = {};
let isPaused = false;
let nextPointAt = 0;
let frame = 0;

function label({ setting: { agent, cells, isScattered, seed } }: Run): string {
  const own = agent === "tabular" ? "" : `, X = ${cells}${isScattered ? ", scattered" : ""}`;
  return `<li><span style="color:${AGENTS[agent].color}">━</span> ${
    AGENTS[agent].name.split(":")[0]
  }${own}, seed ${seed}</li>`;
}

function draw(): void {
  const { learner, curve, optimum, isOver } = runs.at(-1)!;
  named("greatest").value = drawBoard(canvas, layout, learner, marks).toPrecision(2);
  named("share").value = optimum > 0 ? `${Math.round(100 * (curve.at(-1)?.share ?? 0))}%` : "";
  named("steps").value = optimum > 0
    ? `of the optimum after ${shortCount(learner.steps)} steps`
    : "No reward can be earned for ever.";
  named("pause").textContent = isPaused ? "Go on" : "Pause";
  named("pause").disabled = isOver;
  root.querySelector(".chart")!.innerHTML = chartOf(runs);
  root.querySelector("ul")!.innerHTML = runs.toReversed().map(label).join("");
}

function tick(now: number): void {
  const run = runs.at(-1)!;
  if (isPaused || run.isOver) return;
  if (now >= nextPointAt) {
    const until = performance.now() + MILLISECONDS_OF_WORK;
    let hasPoint = false;
    while (!hasPoint && performance.now() < until) hasPoint = run.advance(STEPS_AT_ONCE);
    if (hasPoint) {
      nextPointAt = now + MILLISECONDS_PER_POINT;
      draw();
    }
  }
  frame = requestAnimationFrame(tick);
}

function play(isOn: boolean): void {
  isPaused = !isOn;
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(tick);
  draw();
}

function restart(changes: Partial<Setting> = {}): void {
  setting = { ...setting, ...changes };
  named("agent").value = setting.agent;
  named("cells").value = String(CELL_COUNTS.indexOf(setting.cells));
  named("count").value = String(setting.agent === "tabular" ? SIDE * SIDE : setting.cells);
  for (const name of ["cells", "scattered"]) named(name).disabled = setting.agent === "tabular";
  // A run that was cut short at once is not worth a line.
  runs = [...runs.filter(({ curve }) => curve.length > 5), new Run(layout, setting)].slice(-MOST_RUNS);
  play(true);
}

function edit(changed: Layout): void {
  if (changed === layout) return draw();
  layout = changed;
  runs = [];
  restart();
}

/** A tap, a click or Enter. */
function choose(state: number): void {
  const { held } = marks;
  marks = { ...marks, held: held === undefined && isMovable(layout, state) ? state : undefined };
  edit(held === undefined ? walled(layout, state, !layout.walls.includes(state)) : moved(layout, held, state));
}

function stateUnder({ clientX, clientY }: MouseEvent): number {
  const { left, top, width } = canvas.getBoundingClientRect();
  const [x, y] = [clientX - left, clientY - top].map((at) =>
    Math.max(0, Math.min(SIDE - 1, Math.floor(SIDE * at / width)))
  );
  return y * SIDE + x;
}

/** A mouse can also drag a letter, or paint walls. A finger that moves scrolls the page, so it taps twice. */
function followMouse(): void {
  let pressed: { state: number; paints: boolean; hasMoved: boolean } | undefined;
  canvas.addEventListener("pointerdown", (event) => {
    const state = stateUnder(event);
    pressed = { state, paints: !layout.walls.includes(state), hasMoved: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    const state = stateUnder(event);
    if (!pressed || event.pointerType === "touch" || (state === pressed.state && !pressed.hasMoved)) return;
    pressed.hasMoved = true;
    const isDrag = isMovable(layout, pressed.state);
    marks = isDrag ? { held: pressed.state, cursor: state } : {};
    edit(isDrag ? layout : walled(walled(layout, pressed.state, pressed.paints), state, pressed.paints));
  });
  canvas.addEventListener("pointerup", (event) => {
    marks = { held: marks.held };
    if (pressed && (!pressed.hasMoved || marks.held !== undefined)) choose(stateUnder(event));
    pressed = undefined;
  });
  canvas.addEventListener("pointercancel", () => {
    pressed = undefined;
  });
}

function followKeys(): void {
  canvas.addEventListener("keydown", (event) => {
    const cursor = marks.cursor ?? 0;
    if (event.key === "Enter" || event.key === " ") choose(cursor);
    else if (event.key in KEY_MOVES) {
      marks = { ...marks, cursor: (cursor + KEY_MOVES[event.key] + SIDE * SIDE) % (SIDE * SIDE) };
      draw();
    } else return;
    event.preventDefault();
  });
}

followMouse();
followKeys();
named("agent").addEventListener("change", () => restart({ agent: named("agent").value as Setting["agent"] }));
named("cells").addEventListener("input", () => restart({ cells: CELL_COUNTS[Number(named("cells").value)] }));
named("scattered").addEventListener("change", () => restart({ isScattered: named("scattered").checked }));
named("again").addEventListener("click", () => restart({ seed: setting.seed + 1 }));
named("reset").addEventListener("click", () => edit(FIRST_LAYOUT));
named("pause").addEventListener("click", () => play(isPaused));

restart();
document.querySelector(".output:has(.pasa-figure)")!.before(root);
