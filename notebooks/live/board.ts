/// <reference lib="dom" />
/** Draws the Gridworld with what the learner knows of it. */
import type { Learner } from "@pasa/pasa/core";
import { type Layout, pointOf, SIDE } from "./world.ts";

/** Up, down, left and right. */
const MOVES = [[0, -1], [0, 1], [-1, 0], [1, 0]];
const ACCENT = "#d9480f";
const INK = "#15181c";

export interface Marks {
  /** The reward or start that is being moved. */
  readonly held?: number;
  /** Where the keyboard or a drag points. */
  readonly cursor?: number;
}

/** From pale yellow at 0 to blue at 1. */
export function shade(share: number): string {
  return `hsl(${60 + 138 * Math.sqrt(share)} ${70 - 10 * share}% ${94 - 42 * share}%)`;
}

function stroke(pen: CanvasRenderingContext2D, color: string, width: number, ...lines: number[][]): void {
  Object.assign(pen, { strokeStyle: color, lineWidth: width, lineJoin: "round", lineCap: "round" });
  pen.beginPath();
  for (const [x1, y1, x2, y2] of lines) {
    pen.moveTo(x1, y1);
    pen.lineTo(x2, y2);
  }
  pen.stroke();
}

function drawArrow(pen: CanvasRenderingContext2D, state: number, [dx, dy]: number[]): void {
  const [x, y] = pointOf(state).map((corner, axis) => corner + 0.5 + 0.22 * [dx, dy][axis]);
  const barb = (side: number): number[] => [x, y, x - 0.14 * (dx + side * dy), y - 0.14 * (dy + side * dx)];
  stroke(pen, INK, 0.045, [x, y, x - 0.44 * dx, y - 0.44 * dy], barb(1), barb(-1));
}

function drawCells(pen: CanvasRenderingContext2D, { agent, partition: { cellOf } }: Learner): void {
  const sizes = Map.groupBy(cellOf, (cell) => cell);
  cellOf.forEach((cell, state) => {
    const [x, y] = pointOf(state);
    if (x > 0 && cellOf[state - 1] !== cell) stroke(pen, "#5a6069", 0.03, [x, y, x, y + 1]);
    if (y > 0 && cellOf[state - SIDE] !== cell) stroke(pen, "#5a6069", 0.03, [x, y, x + 1, y]);
    if (agent === "tabular" || sizes.get(cell)!.length > 1) return;
    Object.assign(pen, { strokeStyle: ACCENT, lineWidth: 0.06 });
    pen.strokeRect(x + 0.07, y + 0.07, 0.86, 0.86);
  });
}

function drawToken(pen: CanvasRenderingContext2D, state: number, text: string, isReward: boolean): void {
  const [x, y] = pointOf(state).map((corner) => corner + 0.5);
  Object.assign(pen, { fillStyle: isReward ? INK : "white", strokeStyle: INK, lineWidth: 0.06 });
  pen.beginPath();
  pen.arc(x, y, 0.4, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
  // Browsers round tiny font sizes, so the text is drawn large and scaled down.
  pen.save();
  pen.translate(x, y);
  pen.scale(1 / 40, 1 / 40);
  Object.assign(pen, { font: "bold 22px sans-serif", textAlign: "center", textBaseline: "middle" });
  pen.fillStyle = isReward ? "white" : INK;
  pen.fillText(text, 0, 1);
  pen.restore();
}

/** Gives the value that the deepest colour stands for. */
export function drawBoard(canvas: HTMLCanvasElement, layout: Layout, learner: Learner, marks: Marks): number {
  const pen = canvas.getContext("2d")!;
  pen.setTransform(canvas.width / SIDE, 0, 0, canvas.height / SIDE, 0, 0);
  const rows = Array.from({ length: SIDE * SIDE }, (_, state) => learner.values(state));
  const values = rows.map((row, state) => layout.walls.includes(state) ? 0 : Math.max(0, ...row));
  const greatest = Math.max(...values);
  values.forEach((value, state) => {
    pen.fillStyle = layout.walls.includes(state) ? "#70767f" : shade(value / (greatest || 1));
    pen.fillRect(...pointOf(state), 1.02, 1.02);
  });
  drawCells(pen, learner);
  rows.forEach((row, state) => {
    const isDecided = !layout.walls.includes(state) && new Set(row).size > 1;
    if (isDecided) drawArrow(pen, state, MOVES[row.indexOf(Math.max(...row))]);
  });
  layout.starts.forEach((state, i) => drawToken(pen, state, "abc"[i], false));
  layout.rewards.forEach((state, i) => drawToken(pen, state, "ABC"[i], true));
  Object.assign(pen, { strokeStyle: "#7b1fa2", lineWidth: 0.14 });
  for (const state of [marks.held, marks.cursor]) if (state !== undefined) pen.strokeRect(...pointOf(state), 1, 1);
  return greatest;
}
