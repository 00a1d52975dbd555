/** Marks for a picture made of tiles. Each is a few paths, where Plot's own marks would make an element of every tile. */
import type { RenderFunction } from "npm:@observablehq/plot@0.6.19";

/** Tiles in rows, and the edges of the picture in the units of its axes: first column, last column, and so for rows. */
export interface Tiling {
  readonly columns: number;
  readonly rows: number;
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
}

export type Path = Readonly<Record<string, string | number | undefined>>;

/** A mark of paths whose units are tiles. `pixel` is the length of a pixel in those units. */
export function tilePaths(
  { columns, rows, x, y }: Tiling,
  paths: (colorOf: (value: unknown) => string, pixel: number) => Path[],
): RenderFunction {
  return (_index, scales, _values, _dimensions, { document }) => {
    const make = (tag: string, attributes: Path): NonNullable<ReturnType<RenderFunction>> => {
      const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
      return element;
    };
    const [left, right] = x.map((edge) => scales.x!(edge));
    const [top, bottom] = y.map((edge) => scales.y!(edge));
    // A nested picture keeps its scale exact, where a transform's would be rounded like a coordinate.
    const box = { x: left, y: Math.min(top, bottom), width: right - left, height: Math.abs(bottom - top) };
    const frame = make("svg", { ...box, viewBox: `0 0 ${columns} ${rows}`, preserveAspectRatio: "none" });
    const all = make("g", top > bottom ? { transform: `matrix(1 0 0 -1 0 ${rows})` } : {});
    for (const path of paths((value) => scales.color!(value), columns / box.width)) {
      if (path.d) all.appendChild(make("path", path));
    }
    frame.appendChild(all);
    return frame;
  };
}

/** By value: the path over all stretches of a line of tiles that have it. `undefined` is left out. */
function runs<T>(
  lines: number,
  length: number,
  valueAt: (line: number, along: number) => T | undefined,
  piece: (line: number, from: number, count: number) => string,
): Map<T, string> {
  const paths = new Map<T, string>();
  for (let line = 0; line < lines; line++) {
    let from = 0;
    for (let along = 1; along <= length; along++) {
      const value = valueAt(line, from);
      if (along < length && valueAt(line, along) === value) continue;
      if (value !== undefined) paths.set(value, (paths.get(value) ?? "") + piece(line, from, along - from));
      from = along;
    }
  }
  return paths;
}

/** Fills each tile with the colour that it is given, if any. */
export function fills({ columns, rows }: Tiling, fillOf: (tile: number) => string | undefined): Path[] {
  const colors = Array.from({ length: columns * rows }, (_, tile) => fillOf(tile));
  const found = runs(rows, columns, (y, x) => colors[y * columns + x], (y, x, n) => `M${x} ${y}h${n}v1h-${n}z`);
  return Array.from(found, ([fill, d]) => ({ d, fill, "shape-rendering": "crispEdges" }));
}

/** The borders between tiles that lie in different cells, as the data of one path. */
export function borders({ columns, rows }: Tiling, cellOf: ArrayLike<number>): string {
  const differs = (tile: number, before: number): true | undefined =>
    cellOf[tile] !== cellOf[tile - before] || undefined;
  const across = runs(
    rows - 1,
    columns,
    (y, x) => differs((y + 1) * columns + x, columns),
    (y, x, n) => `M${x} ${y + 1}h${n}`,
  );
  const down = runs(columns - 1, rows, (x, y) => differs(y * columns + x + 1, 1), (x, y, n) => `M${x + 1} ${y}v${n}`);
  return [...across.values(), ...down.values()].join("");
}
