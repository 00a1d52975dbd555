// What both loops of the kernel share: the problem's tables, the random stream, and the choice of an action. The kernel
// is in AssemblyScript and gives the bits of ../readable-loop.ts. `deno task kernel` compiles it into binary.ts.

@external("Math", "log")
declare function log(x: f64): f64;

@inline const GUIDE_BITS = 12;
@inline const END = -1;
@inline const SCATTER = -2;

// Sizes, switches and the addresses of tables; a table that is absent has address 0.
export let actions: u32 = 0, weighted: u32 = 0, firstOfTies: u32 = 0, restricted: u32 = 0;
export let offsets: u32 = 0, targets: u32 = 0, outcomeShares: u32 = 0, outcomeRewards: u32 = 0, variances: u32 = 0;
export let initialShares: u32 = 0, initialGuide: u32 = 0, scatterShares: u32 = 0, scatterGuide: u32 = 0;
export let usual: u32 = 0, unusualShares: u32 = 0, policyChances: u32 = 0;
export let gamma: f64 = 0, stepSize: f64 = 0, exploration: f64 = 0, waitScale: f64 = 0, usualChance: f64 = 0;

// The run's state.
export let chance: f64 = 0, wait: f64 = 0, totalReward: f64 = 0, episodes: f64 = 0;
export let x: u32 = 0, y: u32 = 0, z: u32 = 0, w: u32 = 0;
let drawnReward: f64 = 0, terminated: bool = false;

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

@inline function exploresNow(): bool {
  const explores = wait == 0;
  if (explores) redrawWait();
  else wait -= 1;
  return explores;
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

// Draws a pair's outcome and returns the next state, which after an episode's end is a new start.
@inline function drawOutcome(index: u32, usualReward: f64): u32 {
  const first = load<u32>(offsets + 4 * index), end = load<u32>(offsets + 4 * index, 4);
  const outcome = end - first > 1 ? pick(outcomeShares, first, end, uniform()) : first;
  drawnReward = outcomeRewards ? load<f64>(outcomeRewards + 8 * outcome) : usualReward;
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

// The ε-greedy choice in full, with ties and missing actions. The state's weights lie `spacing` bytes apart.
function chooseCarefully(state: u32, weights: u32, spacing: u32, explores: bool): u32 {
  let best = -Infinity, tied: u32 = 0, offered: u32 = 0, firstBest: u32 = 0;
  for (let action: u32 = 0; action < actions; action++) {
    if (!offers(state, action)) continue;
    const weight = load<f64>(weights + spacing * action);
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
      if (offers(state, action) && load<f64>(weights + spacing * action) >= least && n-- == 0) {
        chosen = action;
        break;
      }
    }
  }
  const isGreedy = tied > 1 ? load<f64>(weights + spacing * chosen) == best : chosen == firstBest;
  chance = (isGreedy ? (1 - exploration) / <f64> tied : 0.0) + exploration / <f64> offered;
  return chosen;
}

@inline function chooseFromPolicy(state: u32, explores: bool): u32 {
  const first = state * actions;
  const action = explores ? pick(unusualShares, first, first + actions, uniform()) - first : load<u32>(usual + 4 * state);
  chance = load<f64>(policyChances + 8 * (first + action));
  return action;
}
