// SARSA(0) over cells on a finite MDP, in AssemblyScript. It gives the bits of ../readable-loop.ts.
// `deno task kernel` compiles it into binary.ts; memory.ts lays out the records that it reads.
//
// Most steps are greedy and follow a deterministic transition to the pair that was greedy last time too. `glide` takes
// those. Each pair links to that successor, so one load leads from step to step, and the proof that the successor is
// still greedy is a branch that the processor predicts. The proof is a bar stored beside the weight: no other weight
// of the cell is above it. At most one weight of a cell, its holder, has a finite bar. `step` takes all other steps,
// and mends links and bars as it goes.

@external("Math", "log")
declare function log(x: f64): f64;

// A pair's record. Its address, masked with `actionMask`, is its action times 16.
@inline const LINK = 0;
@inline const ENTRY = 4; // address of the next state's entry in the row table; 0 if the outcome has to be drawn
@inline const REWARD = 8;
// A cell's row is a header and a slot for each action. A slot's address is the row's plus the action times 16.
@inline const COUNT = 0;
@inline const HOLDER = 4;
@inline const WEIGHT = 16;
@inline const BAR = 24;
// A record of the step log. The log of positions has the first field alone.
@inline const LOGGED_PAIR = 0;
@inline const LOGGED_ROW = 4;
@inline const LOGGED_ERROR = 8;

@inline const GUIDE_BITS = 12;
@inline const END = -1;
@inline const SCATTER = -2;
@inline const SEES_COUNTS = 1;
@inline const SEES_POSITIONS = 2;
@inline const SEES_STEPS = 3;

// Sizes, switches and the addresses of tables; a table that is absent has address 0.
export let actions: u32 = 0, actionMask: u32 = 0, stateShift: u32 = 0;
export let weighted: u32 = 0, firstOfTies: u32 = 0, restricted: u32 = 0;
export let pairs: u32 = 0, entryOf: u32 = 0, stepLog: u32 = 0;
export let offsets: u32 = 0, targets: u32 = 0, outcomeShares: u32 = 0, outcomeRewards: u32 = 0, variances: u32 = 0;
export let initialShares: u32 = 0, initialGuide: u32 = 0, scatterShares: u32 = 0, scatterGuide: u32 = 0;
export let usual: u32 = 0, unusualShares: u32 = 0, policyChances: u32 = 0;
export let gamma: f64 = 0, stepSize: f64 = 0, exploration: f64 = 0, waitScale: f64 = 0, usualChance: f64 = 0;
// An action's chance when all are tied; NaN if such a choice is not one uniform draw.
export let evenChance: f64 = 0;

// The run's state.
export let pair: u32 = 0, chance: f64 = 0, wait: f64 = 0, totalReward: f64 = 0, episodes: f64 = 0;
export let x: u32 = 0, y: u32 = 0, z: u32 = 0, w: u32 = 0;
let row: u32 = 0, logEnd: u32 = 0, drawnReward: f64 = 0, terminated: bool = false;

// seedrandom's xor128.
@inline function draw(): u32 {
  const t = x ^ (x << 11);
  x = y;
  y = z;
  z = w;
  w = z ^ (z >> 19) ^ t ^ (t >> 8);
  return w;
}

@inline function uniform(): f64 {
  return <f64> draw() / 4294967296.0;
}

// The floor of uniform() * count, which is exact in a double for the counts that memory.ts allows.
@inline function below(count: u32): u32 {
  return <u32> ((<u64> draw() * count) >> 32);
}

export function redrawWait(): void {
  wait = floor(log(uniform() + 1.0 / 8589934592.0) * waitScale);
}

function pick(shares: u32, first: u32, end: u32, drawn: f64): u32 {
  for (let last = end - 1; first < last;) {
    const middle = (first + last) >> 1, isBelow = drawn < load<f64>(shares + 8 * middle);
    last = select(middle, last, isBelow);
    first = select(first, middle + 1, isBelow);
  }
  return first;
}

// The draw's top bits look up the few states between which the search has to decide.
function pickState(shares: u32, guide: u32): u32 {
  const drawn = uniform(), at = guide + 4 * (w >> (32 - GUIDE_BITS));
  return pick(shares, load<u32>(at), load<u32>(at, 4) + 1, drawn);
}

@inline function stateAt(address: u32): u32 {
  return (address - pairs) >> stateShift;
}

@inline function rowOf(state: u32): u32 {
  return load<u32>(load<u32>(entryOf + 4 * state));
}

// Draws the current pair's outcome and returns the next state, which after an episode's end is a new start.
function drawOutcome(): u32 {
  const index = stateAt(pair) * actions + ((pair & actionMask) >> 4);
  const first = load<u32>(offsets + 4 * index), end = load<u32>(offsets + 4 * index, 4);
  const outcome = end - first > 1 ? pick(outcomeShares, first, end, uniform()) : first;
  drawnReward = outcomeRewards ? load<f64>(outcomeRewards + 8 * outcome) : load<f64>(pair, REWARD);
  const variance = variances ? load<f64>(variances + 8 * index) : 0.0;
  if (variance > 0) drawnReward += uniform() < 0.5 ? -sqrt(variance) : sqrt(variance);
  const target = load<i32>(targets + 4 * outcome);
  terminated = target == END;
  if (target == END) return pickState(initialShares, initialGuide);
  return target == SCATTER ? pickState(scatterShares, scatterGuide) : <u32> target;
}

@inline function offers(state: u32, action: u32): bool {
  if (!restricted) return true;
  const at = offsets + 4 * (state * actions + action);
  return load<u32>(at, 4) > load<u32>(at);
}

// The ε-greedy choice in full, with ties and missing actions.
function chooseCarefully(state: u32, cellRow: u32, explores: bool): u32 {
  let best = -Infinity, tied: u32 = 0, offered: u32 = 0, firstBest: u32 = 0;
  for (let action: u32 = 0; action < actions; action++) {
    if (!offers(state, action)) continue;
    const weight = load<f64>(cellRow + 16 * action, WEIGHT);
    if (offered++ == 0 || weight > best) {
      best = weight;
      tied = 1;
      firstBest = action;
    } else if (weight == best) tied++;
  }
  if (firstOfTies) tied = 1;
  let chosen = firstBest;
  if (explores || tied > 1) {
    const least = explores ? -Infinity : best;
    for (let action: u32 = 0, n = below(explores ? offered : tied); action < actions; action++) {
      if (offers(state, action) && load<f64>(cellRow + 16 * action, WEIGHT) >= least && n-- == 0) {
        chosen = action;
        break;
      }
    }
  }
  const isGreedy = tied > 1 ? load<f64>(cellRow + 16 * chosen, WEIGHT) == best : chosen == firstBest;
  chance = (isGreedy ? (1 - exploration) / <f64> tied : 0.0) + exploration / <f64> offered;
  return 16 * chosen;
}

@inline function chooseFromPolicy(state: u32, explores: bool): u32 {
  const first = state * actions;
  const action = explores ? pick(unusualShares, first, first + actions, uniform()) - first : load<u32>(usual + 4 * state);
  chance = load<f64>(policyChances + 8 * (first + action));
  return 16 * action;
}

// The ε-greedy choice as an offset. It makes a sole best action the holder and links the current pair to it.
@inline function chooseGreedily(next: u32, nextRow: u32, explores: bool): u32 {
  // Vector minima and maxima compile to no branch; scalar ones do.
  let best = v128.load64_splat(nextRow, WEIGHT), second = f64x2.splat(-Infinity), offset: u32 = 0;
  for (let each: u32 = 16, end = actions << 4; each < end; each += 16) {
    const weight = v128.load64_splat(nextRow + each, WEIGHT);
    offset = select(each, offset, f64x2.extract_lane(weight, 0) > f64x2.extract_lane(best, 0));
    second = f64x2.pmax(second, f64x2.pmin(best, weight));
    best = f64x2.pmax(best, weight);
  }
  const bar = f64x2.extract_lane(second, 0);
  if (restricted || !(f64x2.extract_lane(best, 0) > bar)) return chooseCarefully(stateAt(next), nextRow, explores);
  store<f64>(load<u32>(nextRow, HOLDER), Infinity, BAR);
  store<u32>(nextRow, nextRow + offset, HOLDER);
  store<f64>(nextRow + offset, bar, BAR);
  store<u32>(pair, next + offset, LINK);
  chance = usualChance;
  if (!explores) return offset;
  const chosen = 16 * below(actions);
  chance = (1 - exploration) * <f64> <i32> (chosen == offset) + exploration / <f64> <i32> actions;
  return chosen;
}

@inline function countVisits(sees: u32, visitedRow: u32, visits: u32): void {
  if (sees == SEES_COUNTS) store<u32>(visitedRow, load<u32>(visitedRow, COUNT) + visits, COUNT);
}

// Returns where the next step goes in the log.
@inline function logStep(sees: u32, at: u32, visited: u32, visitedRow: u32, error: f64): u32 {
  if (sees != SEES_POSITIONS && sees != SEES_STEPS) return at;
  store<u32>(at, visited, LOGGED_PAIR);
  if (sees == SEES_POSITIONS) return at + 4;
  store<u32>(at, visitedRow, LOGGED_ROW);
  store<f64>(at, error, LOGGED_ERROR);
  return at + 16;
}

@inline function step(sees: u32): void {
  const size = weighted ? stepSize / chance : stepSize, entry = load<u32>(pair, ENTRY);
  let next = load<u32>(pair, LINK) & ~actionMask, nextRow = load<u32>(entry), reward = load<f64>(pair, REWARD);
  let goesOn = true;
  if (!entry) {
    const state = drawOutcome();
    next = pairs + (state << stateShift);
    nextRow = rowOf(state);
    reward = drawnReward;
    goesOn = !terminated;
  }
  const explores = wait == 0;
  if (explores) redrawWait();
  else wait -= 1;
  const offset = usual ? chooseFromPolicy(stateAt(next), explores) : chooseGreedily(next, nextRow, explores);
  let ahead = load<f64>(nextRow + offset, WEIGHT);
  if (!goesOn) {
    ahead = 0;
    episodes += 1;
  }

  const slot = row + (pair & actionMask), old = load<f64>(slot, WEIGHT);
  const error = reward + gamma * ahead - old, weight = (1 - size) * old + size * reward + size * gamma * ahead;
  store<f64>(slot, weight, WEIGHT);
  const holder = load<u32>(row, HOLDER);
  if (!usual && holder != slot) {
    v128.store64_lane(holder, f64x2.pmax(v128.load64_splat(holder, BAR), f64x2.splat(weight)), 0, BAR);
  }
  countVisits(sees, row, 1);
  logEnd = logStep(sees, logEnd, pair, row, error);
  totalReward += reward;
  pair = next + offset;
  row = nextRow;
}

// Laps a cycle of the current pair and `other`, which may be the same, with the weights in registers: through memory
// each step would wait for the last one's store. Returns how many of `most` steps it did not take.
@inline function lap(sees: u32, most: u32, other: u32, otherRow: u32, size: f64): u32 {
  const here = pair, hereRow = row, slot = hereRow + (here & actionMask), otherSlot = otherRow + (other & actionMask);
  const reward = load<f64>(here, REWARD), otherReward = load<f64>(other, REWARD);
  const bar = load<f64>(slot, BAR), otherBar = load<f64>(otherSlot, BAR);
  const discount = gamma, kept = 1 - size, pull = size * discount, gain = size * reward, otherGain = size * otherReward;
  let weight = load<f64>(slot, WEIGHT), total = totalReward, at = logEnd, left = most;
  if (slot == otherSlot) {
    for (; left >= 2; left -= 2) {
      const halfway = kept * weight + gain + pull * weight;
      if (!(weight > bar) || !(halfway > bar)) break;
      at = logStep(sees, at, here, hereRow, reward + discount * weight - weight);
      at = logStep(sees, at, other, otherRow, otherReward + discount * halfway - halfway);
      weight = kept * halfway + otherGain + pull * halfway;
      total = total + reward + otherReward;
    }
  } else {
    let otherWeight = load<f64>(otherSlot, WEIGHT);
    for (; left >= 2; left -= 2) {
      const moved = kept * weight + gain + pull * otherWeight;
      if (!(otherWeight > otherBar) || !(moved > bar)) break;
      at = logStep(sees, at, here, hereRow, reward + discount * otherWeight - weight);
      at = logStep(sees, at, other, otherRow, otherReward + discount * moved - otherWeight);
      weight = moved;
      otherWeight = kept * otherWeight + otherGain + pull * moved;
      total = total + reward + otherReward;
    }
    store<f64>(otherSlot, otherWeight, WEIGHT);
  }
  store<f64>(slot, weight, WEIGHT);
  countVisits(sees, hereRow, (most - left) >> 1);
  countVisits(sees, otherRow, (most - left) >> 1);
  totalReward = total;
  logEnd = at;
  return left;
}

// Takes up to `most` steps that need no decision, and returns how many of them it did not take.
@inline function glide(sees: u32, most: u32): u32 {
  const mask = actionMask, discount = gamma, size = weighted ? stepSize / chance : stepSize;
  const kept = 1 - size, pull = size * discount;
  let here = pair, hereRow = row, slot = hereRow + (here & mask), total = totalReward, at = logEnd;
  let previous: u32 = 0, closesCycle = false;
  do {
    const link = load<u32>(here, LINK), nextRow = load<u32>(load<u32>(here, ENTRY));
    const nextSlot = nextRow + (link & mask), ahead = load<f64>(nextSlot, WEIGHT);
    if (!(ahead > load<f64>(nextSlot, BAR))) break;
    if (link == previous) {
      closesCycle = true;
      break;
    }
    const reward = load<f64>(here, REWARD), old = load<f64>(slot, WEIGHT);
    store<f64>(slot, kept * old + size * reward + pull * ahead, WEIGHT);
    countVisits(sees, hereRow, 1);
    at = logStep(sees, at, here, hereRow, reward + discount * ahead - old);
    total += reward;
    previous = here;
    here = link;
    hereRow = nextRow;
    slot = nextSlot;
  } while (--most);
  pair = here;
  row = hereRow;
  totalReward = total;
  logEnd = at;
  return closesCycle ? lap(sees, most, previous, load<u32>(load<u32>(here, ENTRY)), size) : most;
}

// Takes up to `most` steps among weights and rewards that are all 0, where nothing is learnt and each action is drawn.
// Returns how many of them it did not take.
@inline function wander(sees: u32, most: u32): u32 {
  const mask = actionMask, count = actions;
  let here = pair, hereRow = row, at = logEnd;
  do {
    const entry = load<u32>(here, ENTRY), nextRow = load<u32>(entry);
    let bits = load<u64>(here, REWARD) | load<u64>(nextRow, WEIGHT) | load<u64>(nextRow + 16, WEIGHT);
    for (let action: u32 = 2; action < count; action++) bits |= load<u64>(nextRow + 16 * action, WEIGHT);
    if (bits || !entry) break;
    countVisits(sees, hereRow, 1);
    at = logStep(sees, at, here, hereRow, 0);
    here = (load<u32>(here, LINK) & ~mask) + 16 * below(count);
    hereRow = nextRow;
  } while (--most);
  pair = here;
  row = hereRow;
  logEnd = at;
  return most;
}

@inline function run(sees: u32, steps: u32): void {
  row = rowOf(stateAt(pair));
  logEnd = stepLog;
  while (steps) {
    const slot = row + (pair & actionMask);
    const glides = chance == usualChance && load<f64>(slot, BAR) < Infinity;
    if (wait > 0 && (glides || (chance == evenChance && !load<u64>(slot, WEIGHT)))) {
      const most = wait < <f64> <i32> steps ? <u32> <i32> wait : steps;
      const taken = most - (glides ? glide(sees, most) : wander(sees, most));
      wait -= <f64> <i32> taken;
      steps -= taken;
      if (!steps) break;
    }
    step(sees);
    steps--;
  }
}

export function advanceUnseen(steps: u32): void {
  run(0, steps);
}

export function advanceCounting(steps: u32): void {
  run(SEES_COUNTS, steps);
}

export function advanceTracking(steps: u32): void {
  run(SEES_POSITIONS, steps);
}

export function advanceLogging(steps: u32): void {
  run(SEES_STEPS, steps);
}
