// Cells for the general loop: finding them, their update, and the cache of states.

@inline const LISTED_CELLS = 0;
@inline const SEARCHED_CELLS = 1;
@inline const BY_VISITS = 1;
@inline const BY_SURPLUS = 2;
@inline const BY_RECIPROCAL = 1;
@inline const CHALLENGED = 8;
@inline const HINT_MASK = 4095;

// By position or, if there are too many of those, by interval of the layout.
declare const cellOf: u32, intervalStarts: u32, hints: u32;
export let intervals: u32 = 0;
// By action; by weight.
declare const values: u32, counts: u32, tracedPositions: u32;
export let visitPower: f64 = 0;
// By step of a batch, if the adapter sees steps.
declare const loggedPositions: u32, loggedCells: u32, loggedActions: u32, loggedErrors: u32;

// The cache. `baseOf` is by cell: itself for a base cell, and for a seat the base cell of its holder.
declare const baseCells: u32, seats: u32;
declare const baseOf: u32, holders: u32, scores: u32, cacheStream: u32, hits: u32;

// As in cell-finder.ts, it first tries the interval in which a position with the same low bits last lay.
@inline function intervalOf(position: u64): u32 {
  const hint = hints + 4 * (<u32> (position ^ position >> 13) & HINT_MASK), place = <f64> <i64> position;
  const tried = load<u32>(hint), start = intervalStarts + 8 * tried;
  if (tried < intervals && load<f64>(start) <= place && place < load<f64>(start, 8)) return tried;
  const found = pick(intervalStarts + 8, 0, intervals, place);
  store<u32>(hint, found);
  return found;
}

@inline function cellAt(position: u64): u32 {
  return load<u32>(cellOf + 4 * (estimateKind == SEARCHED_CELLS ? intervalOf(position) : <u32> position));
}

// The address of a cell's weights, side by side.
@inline function lookAtCell(cell: u32): u32 {
  if (!traceKind) return theta + 8 * actions * cell;
  for (let a: u32 = 0; a < actions; a++) store<f64>(values + 8 * a, weightAt(cell * actions + a));
  return values;
}

// Returns the seat's cell. `base` is the state's base cell.
function admit(seat: u32, position: u32, base: u32): u32 {
  const cell = baseCells + seat, evicted = load<i32>(holders + 4 * seat);
  if (evicted >= 0) store<u32>(cellOf + 4 * evicted, load<u32>(baseOf + 4 * cell));
  store<u32>(baseOf + 4 * cell, base);
  store<u32>(holders + 4 * seat, position);
  store<u32>(cellOf + 4 * position, cell);
  for (let a: u32 = 0; a < actions; a++) {
    store<f64>(theta + 8 * (cell * actions + a), load<f64>(theta + 8 * (base * actions + a)));
    if (byVisits) store<f64>(counts + 8 * (cell * actions + a), 0);
  }
  return cell;
}

// Counts a visit, and returns the state's cell after it.
@inline function visitCache(position: u32, cell: u32, action: u32, target: f64): u32 {
  let worth = 1.0;
  if (priority != BY_VISITS) {
    let surplus = target - load<f64>(theta + 8 * (load<u32>(baseOf + 4 * cell) * actions + action));
    if (priority == BY_SURPLUS) surplus = larger(0, surplus);
    worth = surplus * surplus;
  }
  if (cell >= baseCells) {
    const at = scores + 8 * (cell - baseCells);
    store<f64>(at, load<f64>(at) + worth);
    store<u32>(hits, load<u32>(hits) + 1);
    return cell;
  }
  return worth > 0 ? challenge(position, cell, worth) : cell;
}

// Takes two draws of the cache's own xor128, whose four words are at `cacheStream`.
@inline function challenge(position: u32, cell: u32, worth: f64): u32 {
  const last = load<u32>(cacheStream, 12);
  const seatDraw = xorShift(load<u32>(cacheStream), last), winDraw = xorShift(load<u32>(cacheStream, 4), seatDraw);
  store<u32>(cacheStream, load<u32>(cacheStream, 8));
  store<u32>(cacheStream, last, 4);
  store<u32>(cacheStream, seatDraw, 8);
  store<u32>(cacheStream, winDraw, 12);
  // Most challenges fail, and for those the least score is enough, without its seat.
  const first = <u32> ((<u64> seatDraw * seats) >> 32), least = leastScore(first), score = least + worth;
  const loses = <f64> winDraw / 4294967296.0 * score >= worth;
  if (!rarely(!loses)) return cell;
  const seat = seatWith(least, first);
  store<f64>(scores + 8 * seat, score);
  return admit(seat, position, cell);
}

@inline function wrapsRound(first: u32): bool {
  return rarely(first + CHALLENGED > seats);
}

@inline function leastScore(first: u32): f64 {
  if (wrapsRound(first)) return load<f64>(scores + 8 * lowestSeat(first));
  const at = scores + 8 * first;
  const least = f64x2.pmin(f64x2.pmin(v128.load(at), v128.load(at, 16)), f64x2.pmin(v128.load(at, 32), v128.load(at, 48)));
  return f64x2.extract_lane(f64x2.pmin(least, v128.shuffle<f64>(least, least, 1, 0)), 0);
}

// A bit for each of four seats that has this score.
@inline function fourEqual(first: u32, score: f64): u32 {
  const at = scores + 8 * first, both = f64x2.splat(score);
  return i64x2.bitmask(f64x2.eq(v128.load(at), both)) | i64x2.bitmask(f64x2.eq(v128.load(at, 16), both)) << 2;
}

// The first of the challenged seats that has this score, or else the last.
@inline function seatWith(score: f64, first: u32): u32 {
  if (wrapsRound(first)) return lowestSeat(first);
  return first + ctz(fourEqual(first, score) | fourEqual(first + 4, score) << 4 | 128);
}

function lowestSeat(first: u32): u32 {
  let lowest = first;
  for (let looked = 1, seat = first + 1; looked < CHALLENGED; looked++, seat++) {
    seat = select<u32>(0, seat, seat == seats);
    lowest = select(seat, lowest, load<f64>(scores + 8 * seat) < load<f64>(scores + 8 * lowest));
  }
  return lowest;
}

// Counts an update of a weight, and returns its count.
@inline function countUpdate(slot: u32): f64 {
  const count = load<f64>(counts + 8 * slot) + 1;
  store<f64>(counts + 8 * slot, count);
  return count;
}

@inline function stepAfter(count: f64): f64 {
  return byVisits == BY_RECIPROCAL ? 1 / count : pow(count, -visitPower);
}

// `t` is the step's number in its batch.
@inline function updateCell(t: u32, position: u64, action: u32, usualSize: f64, reward: f64, ahead: f64): void {
  const target = reward + gamma * ahead;
  let cell = cellAt(position);
  if (priority) cell = visitCache(<u32> position, cell, action, target);
  const slot = cell * actions + action, old = weightAt(slot);
  let size = usualSize;
  if (byVisits) {
    const count = countUpdate(slot);
    // Most counts are too high to matter, and the division would hold up the next step.
    if (byVisits != BY_RECIPROCAL || count * usualSize <= 1) size = larger(usualSize, stepAfter(count));
  }
  if (traceKind) {
    traceCell(slot, old + size * (target - old), size, target - old);
    store<f64>(tracedPositions + 8 * slot, <f64> <i64> position);
  } else store<f64>(theta + 8 * slot, (1 - size) * old + size * reward + size * gamma * ahead);
  if (!isWatched) return;
  store<f64>(loggedPositions + 8 * t, <f64> <i64> position);
  store<u32>(loggedCells + 4 * t, cell);
  store<u32>(loggedActions + 4 * t, action);
  store<f64>(loggedErrors + 8 * t, target - old);
}
