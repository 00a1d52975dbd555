// Elimination without subtraction on one dense front, in AssemblyScript. `deno task kernel` compiles it into binary.ts.
//
// A front of `size` nodes is a matrix by rows, padded with zeros to whole tiles of 4 × 4. Entry (i, j) is the weight
// from node i to node j. Column `size` is the leak and the next one the reward. A pivot is the sum of what is left of
// its row up to the leak, so the diagonal is never read. Arguments give places in memory in doubles.

@inline const TILE: u32 = 4;
// The most pivots that are eliminated together. workspace.ts has the same number, and leaves room for the two copies.
@inline const PANEL: u32 = 64;
// A copy of four rows' weights into the panel's pivots, by pivot.
@inline const INFLOWS: u32 = 0;
// A copy of the pivots' rows, by tile of columns and then by pivot.
@inline const OUTFLOWS: u32 = 8 * TILE * PANEL;
@inline const SMALLEST_PIVOT: f64 = 1e-280;

// Nodes that had next to no outflow, and were given a leak of 1 instead. Their diagonal is 0.
export let sinks: u32 = 0;

let front: u32 = 0;
let size: u32 = 0;
let columns: u32 = 0;

@inline function wholeTiles(count: u32): u32 {
  return (count + TILE - 1) & ~(TILE - 1);
}

@inline function entry(row: u32, column: u32): u32 {
  return front + 8 * (row * columns + column);
}

@inline function plusProduct(sum: v128, x: v128, y: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, y));
}

// Starts a front of zeros, and returns the length of its rows.
export function openFront(place: u32, nodes: u32): u32 {
  front = 8 * place;
  size = nodes;
  columns = wholeTiles(size + 2);
  memory.fill(front, 0, 8 * columns * wholeTiles(size));
  return columns;
}

// Adds what an earlier front left for `count` nodes. `indices` lists their columns here, and those of leak and reward.
export function addRemainder(place: u32, count: u32, indices: u32): void {
  const first: u32 = 8 * indices;
  const end = first + 4 * (count + 2);
  let from: u32 = 8 * place;
  for (let i: u32 = 0; i < count; i++) {
    const row = entry(load<u32>(first + 4 * i), 0);
    for (let index = first; index < end; index += 4, from += 8) {
      const to = row + 8 * load<u32>(index);
      store<f64>(to, load<f64>(to) + load<f64>(from));
    }
  }
}

// Sends the inflows of the pivots from `first` up to `end` of the panel on to one tile. Nearly all of the arithmetic is here.
@inline function updateTile(tile: u32, outflows: u32, first: u32, end: u32): void {
  const b = tile + 8 * columns;
  const c = b + 8 * columns;
  const d = c + 8 * columns;
  let aLeft = v128.load(tile);
  let aRight = v128.load(tile, 16);
  let bLeft = v128.load(b);
  let bRight = v128.load(b, 16);
  let cLeft = v128.load(c);
  let cRight = v128.load(c, 16);
  let dLeft = v128.load(d);
  let dRight = v128.load(d, 16);
  for (let k = 8 * TILE * first; k < 8 * TILE * end; k += 8 * TILE) {
    const left = v128.load(outflows + k);
    const right = v128.load(outflows + k, 16);
    let inflow = v128.load64_splat(k, INFLOWS);
    aLeft = plusProduct(aLeft, inflow, left);
    aRight = plusProduct(aRight, inflow, right);
    inflow = v128.load64_splat(k, INFLOWS + 8);
    bLeft = plusProduct(bLeft, inflow, left);
    bRight = plusProduct(bRight, inflow, right);
    inflow = v128.load64_splat(k, INFLOWS + 16);
    cLeft = plusProduct(cLeft, inflow, left);
    cRight = plusProduct(cRight, inflow, right);
    inflow = v128.load64_splat(k, INFLOWS + 24);
    dLeft = plusProduct(dLeft, inflow, left);
    dRight = plusProduct(dRight, inflow, right);
  }
  v128.store(tile, aLeft);
  v128.store(tile, aRight, 16);
  v128.store(b, bLeft);
  v128.store(b, bRight, 16);
  v128.store(c, cLeft);
  v128.store(c, cRight, 16);
  v128.store(d, dLeft);
  v128.store(d, dRight, 16);
}

// In a tile that starts with `count` pivots, from pivot `first` of the panel: passes each inflow on to the columns after.
@inline function settleInflows(tile: u32, outflows: u32, first: u32, count: u32): void {
  for (let k: u32 = 0; k < count; k++) {
    const pivot = 8 * TILE * (first + k);
    const left = v128.load(outflows + pivot);
    const right = v128.load(outflows + pivot, 16);
    for (let i: u32 = 0, row = tile; i < TILE; i++, row += 8 * columns) {
      const inflow = v128.load64_splat(row + 8 * k);
      v128.store_lane<f64>(pivot + 8 * i, inflow, 0, INFLOWS);
      v128.store(row, plusProduct(v128.load(row), inflow, left));
      v128.store(row, plusProduct(v128.load(row, 16), inflow, right), 16);
    }
  }
}

@inline function isZero(tile: u32): bool {
  let bits = f64x2.splat(0);
  for (let i: u32 = 0, row = tile; i < TILE; i++, row += 8 * columns) {
    bits = v128.or(bits, v128.or(v128.load(row), v128.load(row, 16)));
  }
  return !v128.any_true(bits);
}

// Eliminates the pivots from `first` up to `end` from four rows. Leading zeros are common where flow goes one way.
function updateRows(row: u32, first: u32, end: u32): void {
  let start = first;
  while (start < end && isZero(entry(row, start))) start += TILE;
  if (start >= end) return;
  for (let column = start; column < columns; column += TILE) {
    const outflows = OUTFLOWS + 8 * PANEL * (column - first);
    if (column > start) updateTile(entry(row, column), outflows, start - first, min(column, end) - first);
    if (column < end) settleInflows(entry(row, column), outflows, column - first, min(TILE, end - column));
  }
}

// Turns the row of node k into chances, with its outflow on the diagonal, and copies it for the rows below.
function takePivot(k: u32, first: u32): void {
  const row = entry(k, 0);
  let outflow: f64 = 0;
  for (let j = k + 1; j <= size; j++) outflow += load<f64>(row + 8 * j);
  const isSink = outflow < SMALLEST_PIVOT;
  if (isSink) {
    sinks++;
    store<f64>(row + 8 * size, 1);
  }
  store<f64>(row + 8 * k, isSink ? 0 : outflow);
  const factor = isSink ? 1 : 1 / outflow;
  for (let j = k & ~(TILE - 1); j < columns; j++) {
    const chance = j > k ? factor * load<f64>(row + 8 * j) : 0;
    if (j > k) store<f64>(row + 8 * j, chance);
    store<f64>(OUTFLOWS + 8 * (PANEL * ((j - first) & ~(TILE - 1)) + TILE * (k - first) + j % TILE), chance);
  }
}

// Eliminates pivot k from the rows after it in its own tile.
function updateNeighbours(k: u32): void {
  const source = entry(k, 0);
  for (let i = k + 1; i % TILE != 0; i++) {
    const row = entry(i, 0);
    const inflow = v128.load64_splat(row + 8 * k);
    if (f64x2.extract_lane(inflow, 0) == 0) continue;
    let j = 8 * (k + 1);
    if (k % 2 == 0) {
      store<f64>(row + j, load<f64>(row + j) + f64x2.extract_lane(inflow, 0) * load<f64>(source + j));
      j += 8;
    }
    for (; j < 8 * columns; j += 16) v128.store(row + j, plusProduct(v128.load(row + j), inflow, v128.load(source + j)));
  }
}

// Eliminates the nodes from `first`, a multiple of PANEL, up to `end`, at most PANEL further.
export function eliminate(first: u32, end: u32): void {
  for (let row = first; row < size; row += TILE) {
    if (row > first) updateRows(row, first, min(row, end));
    for (let k = row; k < min(row + TILE, end); k++) {
      takePivot(k, first);
      updateNeighbours(k);
    }
  }
}

// Returns the address after the copy. It may write one double beyond that.
@inline function copy(to: u32, from: u32, count: u32): u32 {
  for (let k: u32 = 0; k < 8 * count; k += 16) v128.store(to + k, v128.load(from + k));
  return to + 8 * count;
}

// Each of these three stores a part of the front by rows, and returns the place after it.

// What is left after the pivots.
export function keepRemainder(place: u32, pivots: u32): u32 {
  let to: u32 = 8 * place;
  for (let i = pivots; i < size; i++) to = copy(to, entry(i, pivots), size + 2 - pivots);
  return to / 8;
}

// Each pivot's chances of the later nodes and of the leak, and its reward.
export function keepOutflows(place: u32, pivots: u32): u32 {
  let to: u32 = 8 * place;
  for (let k: u32 = 0; k < pivots; k++) to = copy(to, entry(k, k + 1), size + 1 - k);
  return to / 8;
}

// Each node's weights into the earlier pivots, and for a pivot its outflow.
export function keepInflows(place: u32, pivots: u32): u32 {
  let to: u32 = 8 * place;
  for (let i: u32 = 0; i < size; i++) to = copy(to, entry(i, 0), min(i + 1, pivots));
  return to / 8;
}
