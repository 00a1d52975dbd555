// Any one-step rule over cells on a finite MDP, with steps by visits and with the cache of states. It follows the
// readable loop step by step, on plain arrays that general-loop.ts shares with it.

@external("Math", "pow")
declare function pow(x: f64, y: f64): f64;

@inline const Q_LEARNING = 1;
@inline const EXPECTED_SARSA = 2;
@inline const BY_VISITS = 1;
@inline const BY_SURPLUS = 2;
@inline const CHALLENGED = 8;

export let rule: u32 = 0, visitPower: f64 = 0;
// By pair; by state; by position; by weight.
export let rewards: u32 = 0, positionOf: u32 = 0, cellOf: u32 = 0, theta: u32 = 0, counts: u32 = 0;
// By step of a batch, if the adapter sees steps.
export let loggedPositions: u32 = 0, loggedCells: u32 = 0, loggedActions: u32 = 0, loggedErrors: u32 = 0;
// The pair that is about to be taken.
export let nextState: u32 = 0, nextAction: u32 = 0;

// The cache, if `priority` is not 0. A batch's admissions are logged as a seat and a position each.
export let priority: u32 = 0, baseCells: u32 = 0, seats: u32 = 0;
export let baseCellOf: u32 = 0, holders: u32 = 0, scores: u32 = 0, cacheStream: u32 = 0, admissions: u32 = 0;
export let admitted: u32 = 0, hits: u32 = 0;

// The cache's own xor128, on the four words at `cacheStream`.
@inline function cacheDraw(): u32 {
  const first = load<u32>(cacheStream), last = load<u32>(cacheStream, 12), t = first ^ (first << 11);
  const drawn = last ^ (last >> 19) ^ t ^ (t >> 8);
  store<u32>(cacheStream, load<u32>(cacheStream, 4));
  store<u32>(cacheStream, load<u32>(cacheStream, 8), 4);
  store<u32>(cacheStream, last, 8);
  store<u32>(cacheStream, drawn, 12);
  return drawn;
}

// Returns the seat's cell. `base` is the state's base cell.
function admit(seat: u32, position: u32, base: u32): u32 {
  const cell = baseCells + seat, evicted = load<i32>(holders + 4 * seat);
  if (evicted >= 0) store<u32>(cellOf + 4 * evicted, load<u32>(baseCellOf + 4 * evicted));
  store<u32>(holders + 4 * seat, position);
  store<u32>(cellOf + 4 * position, cell);
  for (let a: u32 = 0; a < actions; a++) {
    store<f64>(theta + 8 * (cell * actions + a), load<f64>(theta + 8 * (base * actions + a)));
    if (counts) store<f64>(counts + 8 * (cell * actions + a), 0);
  }
  store<u32>(admissions + 8 * admitted, seat);
  store<u32>(admissions + 8 * admitted, position, 4);
  admitted++;
  return cell;
}

// Counts a visit, and returns the state's cell after it.
@inline function visitCache(position: u32, cell: u32, action: u32, target: f64): u32 {
  let worth = 1.0;
  if (priority != BY_VISITS) {
    const surplus = target - load<f64>(theta + 8 * (load<u32>(baseCellOf + 4 * position) * actions + action));
    worth = priority == BY_SURPLUS && !(surplus > 0) ? 0.0 : surplus * surplus;
  }
  if (cell >= baseCells) {
    const at = scores + 8 * (cell - baseCells);
    store<f64>(at, load<f64>(at) + worth);
    hits++;
    return cell;
  }
  if (!(worth > 0)) return cell;
  let lowest = <u32> ((<u64> cacheDraw() * seats) >> 32), least = v128.load64_splat(scores + 8 * lowest);
  for (let looked = 1, seat = lowest + 1; looked < CHALLENGED; looked++, seat++) {
    seat = select<u32>(0, seat, seat == seats);
    const score = v128.load64_splat(scores + 8 * seat);
    lowest = select(seat, lowest, f64x2.extract_lane(score, 0) < f64x2.extract_lane(least, 0));
    least = f64x2.pmin(least, score);
  }
  const score = f64x2.extract_lane(least, 0) + worth;
  if (<f64> cacheDraw() / 4294967296.0 * score >= worth) return cell;
  store<f64>(scores + 8 * lowest, score);
  return admit(lowest, position, cell);
}

// The ε-greedy choice. Where one action is best of all it needs no branch but that on exploring.
@inline function chooseByWeights(state: u32, weights: u32, explores: bool): u32 {
  let best = v128.load64_splat(weights), second = f64x2.splat(-Infinity), greedy: u32 = 0;
  for (let a: u32 = 1; a < actions; a++) {
    const weight = v128.load64_splat(weights + 8 * a);
    greedy = select(a, greedy, f64x2.extract_lane(weight, 0) > f64x2.extract_lane(best, 0));
    second = f64x2.pmax(second, f64x2.pmin(best, weight));
    best = f64x2.pmax(best, weight);
  }
  if (restricted || !(f64x2.extract_lane(best, 0) > f64x2.extract_lane(second, 0))) {
    return chooseCarefully(state, weights, 8, explores);
  }
  chance = usualChance;
  if (!explores) return greedy;
  const chosen = below(actions);
  chance = (1 - exploration) * <f64> <i32> (chosen == greedy) + exploration / <f64> <i32> actions;
  return chosen;
}

@inline function bestWeight(state: u32, weights: u32): f64 {
  let best = f64x2.splat(-Infinity);
  for (let a: u32 = 0; a < actions; a++) {
    if (offers(state, a)) best = f64x2.pmax(best, v128.load64_splat(weights + 8 * a));
  }
  return f64x2.extract_lane(best, 0);
}

function expectedWeight(state: u32, weights: u32): f64 {
  let sum = 0.0;
  if (usual) {
    for (let a: u32 = 0; a < actions; a++) {
      if (offers(state, a)) sum += load<f64>(policyChances + 8 * (state * actions + a)) * load<f64>(weights + 8 * a);
    }
    return sum;
  }
  const best = bestWeight(state, weights);
  let offered = 0, tied = 0;
  for (let a: u32 = 0; a < actions; a++) {
    if (!offers(state, a)) continue;
    offered++;
    tied += <i32> (load<f64>(weights + 8 * a) == best);
  }
  if (firstOfTies) tied = 1;
  const otherChance = exploration / <f64> offered, greedyChance = (1 - exploration) / <f64> tied + otherChance;
  for (let a: u32 = 0; a < actions; a++) {
    if (!offers(state, a)) continue;
    const weight = load<f64>(weights + 8 * a), isGreedy = weight == best && tied > 0;
    tied -= <i32> isGreedy;
    sum += (isGreedy ? greedyChance : otherChance) * weight;
  }
  return sum;
}

@inline function stepByVisits(slot: u32, least: f64): f64 {
  const count = load<f64>(counts + 8 * slot) + 1;
  store<f64>(counts + 8 * slot, count);
  const size = visitPower == 1 ? 1 / count : pow(count, -visitPower);
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(least), f64x2.splat(size)), 0);
}

export function advanceGenerally(steps: u32): void {
  let state = nextState, action = nextAction, position = load<u32>(positionOf + 4 * state);
  admitted = 0;
  hits = 0;
  for (let t: u32 = 0; t < steps; t++) {
    const usualSize = weighted ? stepSize / chance : stepSize, index = state * actions + action;
    const next = drawOutcome(index, load<f64>(rewards + 8 * index)), reward = drawnReward;
    const nextPosition = load<u32>(positionOf + 4 * next);
    const weights = theta + 8 * actions * load<u32>(cellOf + 4 * nextPosition);
    const explores = exploresNow();
    const chosen = usual ? chooseFromPolicy(next, explores) : chooseByWeights(next, weights, explores);
    let ahead = 0.0;
    if (terminated) episodes += 1;
    else if (rule == Q_LEARNING) ahead = bestWeight(next, weights);
    else ahead = rule == EXPECTED_SARSA ? expectedWeight(next, weights) : load<f64>(weights + 8 * chosen);

    const target = reward + gamma * ahead;
    let cell = load<u32>(cellOf + 4 * position);
    if (priority) cell = visitCache(position, cell, action, target);
    const slot = cell * actions + action, old = load<f64>(theta + 8 * slot);
    const size = counts ? stepByVisits(slot, usualSize) : usualSize;
    store<f64>(theta + 8 * slot, (1 - size) * old + size * reward + size * gamma * ahead);
    if (loggedCells) {
      store<f64>(loggedPositions + 8 * t, <f64> <i32> position);
      store<u32>(loggedCells + 4 * t, cell);
      store<u32>(loggedActions + 4 * t, action);
      store<f64>(loggedErrors + 8 * t, target - old);
    }
    totalReward += reward;
    state = next;
    action = chosen;
    position = nextPosition;
  }
  nextState = state;
  nextAction = action;
}
