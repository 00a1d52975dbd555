/** Draws a plane of values and actions, whether it was cut from a grid or from a box. */
import type * as Plot from "npm:@observablehq/plot@0.6.19";
import { formatNumber } from "../../format.ts";
import type { PlotBuilder } from "../figure.ts";
import type { Move } from "./lattice.ts";
import { fills, tilePaths, type Tiling } from "./tiles.ts";

export interface Tile {
  readonly value: number;
  /** By action: its chance. Left out where nothing is known, or nothing can be chosen. */
  readonly chances?: ArrayLike<number>;
  /** Written in its corner if there is room. */
  readonly cell?: number;
  /** Drawn in place of the value and the action. A wall has the empty word. */
  readonly word?: string;
}

export interface Sheet extends Tiling {
  readonly tiles: readonly Tile[];
  readonly isGrid: boolean;
  readonly axisNames: readonly [string, string];
  readonly actionNames: readonly string[];
  /** By action: where its arrow points. With no arrow at all, the actions get a panel of their own. */
  readonly moves: readonly (Move | undefined)[];
  /** What is drawn over the values: cells and an episode. */
  overlay(plot: typeof Plot): Plot.Markish[];
  /** Short lines that say what the overlay means. They are drawn in, so that any caption will do. */
  readonly key: readonly string[];
  /** Sentences for the caption. */
  readonly notes: readonly string[];
}

export const CELL_COLOR = "#33373d";
export const ACCENT_COLOR = "#d9480f";
const WALL_COLOR = "#8d939c";
const END_COLOR = "#dfe1e5";
const ACTION_COLORS = ["#86b9e3", "#e3c75a", "#ee9a90", "#7fc78c", "#bb9fdc", "#f0a95c", "#6cc7c3", "#dd9cc4"];
const COLOR_LEVELS = 32;
const MOST_ARROWS_ACROSS = 48;
const FAINTEST_ARROW = 0.1;
const PIXELS_FOR_A_NUMBER = 36;
const MARGINS = { marginLeft: 48, marginRight: 10, marginTop: 22, marginBottom: 38 };

const likeliest = (chances: ArrayLike<number>): number =>
  Array.from(chances).reduce((best, chance, action) => chance > chances[best] ? action : best, 0);

export function hasArrows({ moves, columns, rows }: Sheet): boolean {
  return moves.some(Boolean) && Math.max(columns, rows) <= MOST_ARROWS_ACROSS;
}

export function hasOnePanel(sheet: Sheet): boolean {
  return hasArrows(sheet) || sheet.actionNames.length === 1 || !sheet.tiles.some(({ chances }) => chances);
}

/** A sure action's arrow runs through the middle of its tile. Several start there, each as long as it is likely. */
function arrows({ tiles, columns, moves }: Sheet, scale: number, lift: number): string {
  return tiles.flatMap(({ chances, word }, tile) => {
    if (!chances || word !== undefined) return [];
    const most = chances[likeliest(chances)];
    const shown = [...moves.entries()].filter(([action, move]) => move && chances[action] >= FAINTEST_ARROW * most);
    return shown.map(([action, move]) => {
      const [dx, dy] = move!.map((part) => scale * part / Math.hypot(...move!));
      const length = shown.length === 1 ? 0.56 : 0.4 * Math.sqrt(chances[action] / most);
      const tip = shown.length === 1 ? length / 2 : length;
      const head = 0.3 * length;
      const [x, y] = [tile % columns + 0.5 + tip * dx, Math.floor(tile / columns) + 0.5 - lift + tip * dy];
      const back = (along: number, aside: number): string =>
        `${(x - along * dx + aside * dy).toFixed(2)} ${(y - along * dy - aside * dx).toFixed(2)}`;
      return `M${back(length, 0)}L${back(0, 0)}M${back(head, head)}L${back(0, 0)}L${back(head, -head)}`;
    });
  }).join("");
}

function rangeOf(tiles: readonly Tile[]): number[] {
  const values = tiles.flatMap(({ value, word }) => word === undefined && Number.isFinite(value) ? [value] : []);
  const low = values.reduce((least, value) => Math.min(least, value), values[0] ?? 0);
  const high = values.reduce((most, value) => Math.max(most, value), low);
  return high - low > 1e-9 * Math.abs(high) ? [low, high] : [low, low + Math.max(1, Math.abs(low))];
}

/** The values, and beside them the actions unless those are arrows. `range` fixes the colour scale. */
export function sheetPanels(sheet: Sheet, options: { range?: readonly number[]; width?: number }): PlotBuilder {
  const { range = rangeOf(sheet.tiles), width: room = 700 } = options;
  const { tiles, columns, rows, x, y, isGrid, axisNames, actionNames, moves } = sheet;
  const isAlone = hasOnePanel(sheet);
  const roomAcross = room / (isAlone ? 1 : 2) - MARGINS.marginLeft - MARGINS.marginRight;
  const roomDown = Math.min(400, roomAcross);
  const side = Math.min(64, roomAcross / columns, roomDown / rows);
  const hasNumbers = isGrid && side >= PIXELS_FOR_A_NUMBER;
  const [low, high] = range;
  const level = (value: number): number =>
    low + (high - low) * Math.round(COLOR_LEVELS * (value - low) / (high - low)) / COLOR_LEVELS;
  const wordColor = ({ word }: Tile): string | undefined =>
    word === undefined ? undefined : word ? END_COLOR : WALL_COLOR;
  const axis = (label: string, domain: readonly number[], length: number): Plot.ScaleOptions => ({
    label,
    domain,
    ...isGrid && { labelArrow: "none", ticks: wholeTicks(domain, length), tickFormat: "d" },
    ...!isGrid && { ticks: 5 },
  });
  const [width, height] = isGrid ? [side * columns, Math.max(24, side * rows)] : [roomDown, roomDown];
  const frame = {
    ...MARGINS,
    width: width + MARGINS.marginLeft + MARGINS.marginRight,
    height: height + MARGINS.marginTop + MARGINS.marginBottom,
    x: axis(axisNames[0], x, width),
    y: axis(axisNames[1], isGrid ? y.toReversed() : y, height),
  };
  return (plot) => {
    const texts = (textOf: (tile: Tile) => string | undefined, options: Plot.TextOptions = {}): Plot.Markish => {
      const written = tiles.flatMap((tile, i) => {
        const text = textOf(tile);
        const across = x[0] + (x[1] - x[0]) * (i % columns + 0.5) / columns;
        return text ? [{ text, across, down: y[0] + (y[1] - y[0]) * (Math.floor(i / columns) + 0.5) / rows }] : [];
      });
      const fontSize = Math.min(11, 0.75 * side);
      return fontSize >= 6 ? plot.text(written, { x: "across", y: "down", text: "text", fontSize, ...options }) : null;
    };
    const fitted = (word?: string): string | undefined => word?.slice(0, Math.max(1, Math.floor(side / 8)));
    const words = texts(({ word }) => fitted(word), { fontWeight: "bold" });
    const stillAction = ({ chances, word }: Tile): string | undefined =>
      chances && word === undefined && !moves[likeliest(chances)] ? fitted(actionNames[likeliest(chances)]) : undefined;
    const policy = [
      tilePaths(sheet, (_, pixel) => [{
        "d": arrows(sheet, hasNumbers ? 0.7 : 1, hasNumbers ? 0.1 : 0),
        "fill": "none",
        "stroke": "#15181c",
        "stroke-width": pixel * Math.min(1.5, side / 12),
        "stroke-linejoin": "round",
      }]),
      texts(stillAction),
    ];
    const values: Plot.PlotOptions = {
      ...frame,
      subtitle: [...sheet.key, ...hasNumbers && tiles[0].cell !== undefined ? ["Corners: the cell's number"] : []].join(
        "\n",
      ),
      color: {
        type: "linear",
        scheme: "ylgnbu",
        range: [0.02, 0.58],
        domain: range,
        clamp: true,
        legend: true,
        label: "Value",
      },
      marks: [
        tilePaths(sheet, (colorOf) => fills(sheet, (i) => wordColor(tiles[i]) ?? colorOf(level(tiles[i].value)))),
        sheet.overlay(plot),
        hasArrows(sheet) ? policy : null,
        hasNumbers
          ? texts(({ value, word }) => word === undefined ? formatNumber(value, side < 48 ? 2 : 3) : "", {
            dy: hasArrows(sheet) ? 0.3 * side : 0,
            fontSize: 9,
          })
          : null,
        hasNumbers
          ? texts(({ cell }) => cell?.toString(), { dx: -0.3 * side, dy: -0.32 * side, fontSize: 8, opacity: 0.7 })
          : null,
        words,
        plot.frame(),
      ],
    };
    if (isAlone) return values;
    const chosen = tiles.map(({ chances, word }) => chances && word === undefined ? likeliest(chances) : undefined);
    const used = [...new Set(chosen)].filter((action) => action !== undefined).sort((a, b) => a - b);
    const color: Plot.ScaleOptions = used.length > ACTION_COLORS.length
      ? { type: "linear", scheme: "oranges", domain: [used[0], used.at(-1)], label: "Action's number" }
      : {
        type: "categorical",
        domain: used,
        range: used.map((action, i) => ACTION_COLORS[actionNames.length > ACTION_COLORS.length ? i : action]),
        tickFormat: (action: number) => actionNames[action],
      };
    const actionFills = tilePaths(sheet, (colorOf) => fills(sheet, (i) => wordColor(tiles[i]) ?? colorOf(chosen[i])));
    return [values, {
      ...frame,
      color: { ...color, legend: true },
      marks: [actionFills, sheet.overlay(plot), words, plot.frame()],
    }];
  };
}

/** Whole numbers from 0, a round step apart. */
function wholeTicks(domain: readonly number[], pixels: number): number[] {
  const count = Math.ceil(Math.max(...domain) - 0.5) + 1;
  const least = Math.max(1, count * 34 / pixels);
  const unit = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((times) => times * unit).find((each) => each >= least)!;
  return Array.from({ length: Math.ceil(count / step) }, (_, i) => i * step);
}
