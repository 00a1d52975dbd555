// What both loops of the kernel share: the problem's tables, the random stream, and the choice of an action. The kernel
// is in AssemblyScript and gives the bits of ../readable-loop.ts. `deno task kernel` compiles it into binary.ts.

// The host's functions, so that the readable loop gets the same bits.
@external("Math", "log")
declare function log(x: f64): f64;
@external("Math", "pow")
declare function pow(x: f64, y: f64): f64;

// Its argument. The build turns it into a hint, for V8 to keep the branch's needs out of the usual path.
declare function rarely(condition: bool): bool;

@inline const Q_LEARNING = 1;
@inline const EXPECTED_SARSA = 2;
// Adding this leaves a whole number in a double's low bits, faster than a conversion would.
@inline const WHOLE = 4503599627370496.0;
@inline const GUIDE_BITS = 12;
@inline const END = -1;

// The addresses of tables; a table that is absent has address 0.
declare const offsets: u32, targets: u32, outcomeShares: u32, outcomeRewards: u32, variances: u32;
declare const initialShares: u32, initialGuide: u32, scatterShares: u32, scatterGuide: u32;
declare const usual: u32, unusualShares: u32, policyChances: u32;
export let gamma: f64 = 0, stepSize: f64 = 0, exploration: f64 = 0, waitScale: f64 = 0, usualChance: f64 = 0;
// ε over the number of actions.
export let otherChance: f64 = 0;

// The run's state.
export let chance: f64 = 0, wait: f64 = 0, totalReward: f64 = 0, episodes: f64 = 0;
export let x: u32 = 0, y: u32 = 0, z: u32 = 0, w: u32 = 0;
// What the latest step led to.
let drawnReward: f64 = 0, terminated: bool = false;

// V8 checks an access against a bound that depends on its offset and size. It works that out anew in each turn of a loop,
// unless an access before the loop has needed it.
@inline function prepareBounds(at: u32): void {
  load<u32>(at);
  load<u64>(at);
  load<u64>(at, 8);
  load<u64>(at, 16);
  load<u64>(at, 24);
}

// The next word of seedrandom's xor128, from the oldest and the newest of its four.
@inline function xorShift(oldest: u32, newest: u32): u32 {
  const t = oldest ^ (oldest << 11);
  return newest ^ (newest >> 19) ^ t ^ (t >> 8);
}

@inline function draw(): u32 {
  const drawn = xorShift(x, w);
  x = y;
  y = z;
  z = w;
  w = drawn;
  return drawn;
}

@inline function uniform(): f64 {
  return <f64> draw() / 4294967296.0;
}

// The floor of uniform() * count, which is exact in a double for the counts that memory.ts allows.
@inline function below(count: u32): u32 {
  return <u32> ((<u64> draw() * count) >> 32);
}

// Within 6.1e-5 of the logarithm. The quartic is the minimax fit to log₂ of the mantissa, from 1 to 2.
@inline function roughLog(value: f64): f64 {
  const bits = reinterpret<i64>(value), exponent = (bits >> 52) - 1023;
  const m = reinterpret<f64>(bits - (exponent << 52)), m2 = m * m;
  return Math.LN2 * (<f64> exponent - 2.5128572 + 4.0700977 * m + m2 * (-2.1206818 + 0.6451451 * m - 0.0816162 * m2));
}

// The host's logarithm is slow to call, and is needed only where the rough one leaves the whole number in doubt.
export function redrawWait(): void {
  const drawn = uniform() + 1.0 / 8589934592.0, rough = roughLog(drawn) * waitScale, doubt = -7e-5 * waitScale;
  wait = floor(rough + doubt);
  if (rarely(wait != floor(rough - doubt))) wait = floor(log(drawn) * waitScale);
}

@inline function exploresNow(): bool {
  const explores = wait == 0;
  if (rarely(explores)) redrawWait();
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

@inline function drawOutcome(index: u32): u32 {
  const first = load<u32>(offsets + 4 * index), end = load<u32>(offsets + 4 * index, 4);
  return end - first > 1 ? pick(outcomeShares, first, end, uniform()) : first;
}

@inline function drawReward(index: u32, outcome: u32, usualReward: f64): f64 {
  const reward = outcomeRewards ? load<f64>(outcomeRewards + 8 * outcome) : usualReward;
  const variance = variances ? load<f64>(variances + 8 * index) : 0.0;
  return variance > 0 ? reward + (uniform() < 0.5 ? -sqrt(variance) : sqrt(variance)) : reward;
}

// The state that a target below 0 leads to, which after an episode's end is a new start.
@inline function drawRestart(target: i32): u32 {
  return target == END ? pickState(initialShares, initialGuide) : pickState(scatterShares, scatterGuide);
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

@inline function bestWeight(state: u32, weights: u32, spacing: u32): f64 {
  let best = f64x2.splat(-Infinity);
  for (let a: u32 = 0; a < actions; a++) {
    if (offers(state, a)) best = f64x2.pmax(best, v128.load64_splat(weights + spacing * a));
  }
  return f64x2.extract_lane(best, 0);
}

// Vector maxima compile to no branch; scalar ones do. If `other` is NaN it gives `one`.
@inline function larger(one: f64, other: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(one), f64x2.splat(other)), 0);
}

@inline function expectedIfGreedy(state: u32, weights: u32, spacing: u32): f64 {
  const best = bestWeight(state, weights, spacing);
  let offered = 0, tied = 0, sum = 0.0;
  for (let a: u32 = 0; a < actions; a++) {
    if (!offers(state, a)) continue;
    offered++;
    tied += <i32> (load<f64>(weights + spacing * a) == best);
  }
  if (firstOfTies) tied = 1;
  const least = restricted ? exploration / <f64> offered : otherChance;
  const greedyShare = tied == 1 ? 1 - exploration : (1 - exploration) / <f64> tied;
  for (let a: u32 = 0; a < actions; a++) {
    if (!offers(state, a)) continue;
    const weight = load<f64>(weights + spacing * a), isGreedy = <i32> (weight == best) & <i32> (tied > 0);
    tied -= isGreedy;
    sum += (<f64> isGreedy * greedyShare + least) * weight;
  }
  return sum;
}
