// The one-step rules over cells on a mostly deterministic MDP, at the speed that the paper's long runs need.
// memory.ts lays out the records that it reads.
//
// Most steps are greedy and follow a deterministic transition to the pair that was greedy last time too. `glide` takes
// those. Each pair links to that successor, so one load leads from step to step, and the proof that the successor is
// still greedy is a branch that the processor predicts. The proof is a bar stored beside the weight: no other weight
// of the cell is above it. At most one weight of a cell, its holder, has a finite bar. `step` takes all other steps,
// and mends links and bars as it goes.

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

@inline const SEES_COUNTS = 1;
@inline const SEES_POSITIONS = 2;
@inline const SEES_STEPS = 3;

// The layout of the records.
declare const actionMask: u32, stateShift: u32, pairs: u32, entryOf: u32, stepLog: u32;
// An action's chance when all are tied; NaN if such a choice is not one uniform draw.
export let evenChance: f64 = 0;
// The record of the pair that is about to be taken.
export let pair: u32 = 0;
let row: u32 = 0, logEnd: u32 = 0;

@inline function stateAt(address: u32): u32 {
  return (address - pairs) >> stateShift;
}

@inline function rowOf(state: u32): u32 {
  return load<u32>(load<u32>(entryOf + 4 * state));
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
  if (restricted || !(f64x2.extract_lane(best, 0) > bar)) {
    return 16 * chooseCarefully(stateAt(next), nextRow + WEIGHT, 16, explores);
  }
  store<f64>(load<u32>(nextRow, HOLDER), Infinity, BAR);
  store<u32>(nextRow, nextRow + offset, HOLDER);
  store<f64>(nextRow + offset, bar, BAR);
  store<u32>(pair, next + offset, LINK);
  chance = usualChance;
  if (!explores) return offset;
  const chosen = 16 * below(actions);
  chance = (1 - exploration) * <f64> <i32> (chosen == offset) + otherChance;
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

// Not inlined, as the paper's problems seldom need it.
function drawNext(): u32 {
  const index = stateAt(pair) * actions + ((pair & actionMask) >> 4), outcome = drawOutcome(index);
  drawnReward = drawReward(index, outcome, load<f64>(pair, REWARD));
  const target = load<i32>(targets + 4 * outcome);
  terminated = target == END;
  return target < 0 ? drawRestart(target) : <u32> target;
}

@inline function step(sees: u32): void {
  const size = weighted ? stepSize / chance : stepSize, entry = load<u32>(pair, ENTRY);
  let next = load<u32>(pair, LINK) & ~actionMask, nextRow = load<u32>(entry), reward = load<f64>(pair, REWARD);
  let goesOn = true;
  if (!entry) {
    const state = drawNext();
    next = pairs + (state << stateShift);
    nextRow = rowOf(state);
    reward = drawnReward;
    goesOn = !terminated;
  }
  const explores = exploresNow();
  const offset = followsPolicy ? 16 * chooseFromPolicy(stateAt(next), explores) : chooseGreedily(next, nextRow, explores);
  let ahead = rule == Q_LEARNING
    ? bestWeight(stateAt(next), nextRow + WEIGHT, 16)
    : rule == EXPECTED_SARSA
    ? expectedIfGreedy(stateAt(next), nextRow + WEIGHT, 16)
    : load<f64>(nextRow + offset, WEIGHT);
  if (!goesOn) {
    ahead = 0;
    episodes += 1;
  }

  const slot = row + (pair & actionMask), old = load<f64>(slot, WEIGHT);
  const error = reward + gamma * ahead - old, weight = (1 - size) * old + size * reward + size * gamma * ahead;
  store<f64>(slot, weight, WEIGHT);
  const holder = load<u32>(row, HOLDER);
  if (!followsPolicy && holder != slot) {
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

// The mean of a row's weights under ε-greedy, where the weight in `greedySlot` is best of all.
@inline function expectedAround(ofRow: u32, greedySlot: u32): f64 {
  let sum = 0.0;
  for (let a: u32 = 0; a < actions; a++) {
    const slot = ofRow + 16 * a;
    sum += (slot == greedySlot ? usualChance : otherChance) * load<f64>(slot, WEIGHT);
  }
  return sum;
}

// Takes up to `most` steps that need no decision, and returns how many of them it did not take.
@inline function glide(sees: u32, most: u32): u32 {
  const mask = actionMask, discount = gamma, size = weighted ? stepSize / chance : stepSize;
  const kept = 1 - size, pull = size * discount;
  let here = pair, hereRow = row, slot = hereRow + (here & mask), total = totalReward, at = logEnd;
  let previous: u32 = 0, closesCycle = false;
  do {
    const link = load<u32>(here, LINK), nextRow = load<u32>(load<u32>(here, ENTRY));
    const nextSlot = nextRow + (link & mask), best = load<f64>(nextSlot, WEIGHT);
    if (!(best > load<f64>(nextSlot, BAR))) break;
    const ahead = rule == EXPECTED_SARSA ? expectedAround(nextRow, nextSlot) : best;
    if (rule != EXPECTED_SARSA && link == previous) {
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
  prepareBounds(row);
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
