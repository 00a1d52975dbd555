// Features for the general loop. It finds a tile coding's and a forest's itself, and asks the host for any other's.

// Leaves the features of a state at `nextIndices` and `nextValues` and returns their number, or leaves it at `point`.
@external("host", "look")
declare function askHost(state: u32): u32;
// Tells of an update, whose step size and error are at `report`. `cleared` says that the traces ended after it.
@external("host", "observe")
declare function tellHost(action: u32, cleared: bool): void;
// Shows a new largest reward or gain, or an absurd error, to the watch on divergence.
@external("host", "check")
declare function checkOnHost(error: f64, reward: f64, gain: f64): void;

@inline const TILES = 2;
@inline const FOREST = 3;
@inline const ANY_BASIS = 4;

// A node of a tree. A leaf is its own lower child, and has an infinite cut.
@inline const CUT = 0;
@inline const LOWER_CHILD = 8;
@inline const COORDINATE = 12;
@inline const NODE_BYTES = 16;

// The active features of the state last looked at, and of the one to be updated. Only ANY_BASIS has values other than 1.
declare const nextIndices: u32, nextValues: u32;
export let nextCount: u32 = 0;
declare const activeIndices: u32, activeValues: u32;
export let activeCount: u32 = 0;
// A point of the unit cube. The tiles' table has, for each two tilings, the shifts and more of each axis.
declare const point: u32, tileTable: u32, roots: u32, nodes: u32, leafFeatures: u32;
declare const report: u32;
export let largestReward: f64 = 0, largestGain: f64 = 0, largestError: f64 = 0, emptySteps: f64 = 0;

// Two tilings at a time, in doubles.
@inline function findTiles(): void {
  let table = tileTable, firsts = f64x2(0, 1);
  for (let at = nextIndices, end = at + 4 * nextCount; at < end; at += 8) {
    let indices = firsts;
    for (let axis: u32 = 0; axis < axes; axis++, table += 32) {
      const scaled = f64x2.mul(v128.load64_splat(point + 8 * axis), v128.load64_splat(table, 16));
      const length = v128.load64_splat(table, 24), tiles = f64x2.floor(f64x2.add(scaled, v128.load(table)));
      indices = f64x2.add(f64x2.mul(indices, length), f64x2.pmin(tiles, f64x2.sub(length, f64x2.splat(1))));
    }
    const whole = f64x2.add(indices, f64x2.splat(WHOLE));
    v128.store64_lane(at, v128.shuffle<u32>(whole, whole, 0, 2, 0, 2), 0);
    firsts = f64x2.add(firsts, f64x2.splat(2));
  }
}

@inline function childOf(node: u32): u32 {
  const isUpper = load<f64>(load<u32>(node, COORDINATE)) >= load<f64>(node, CUT);
  return load<u32>(node, LOWER_CHILD) + NODE_BYTES * <u32> isUpper;
}

// 0 for a leaf.
@inline function distanceDown(node: u32): u32 {
  return load<u32>(node, LOWER_CHILD) - node;
}

@inline function featureOfLeaf(node: u32): u32 {
  return load<u32>(leafFeatures + ((node - nodes) >> 2));
}

// Each step down a tree waits for the one before, so four trees go down together. There are roots to spare for that.
@inline function findLeaves(): void {
  for (let at: u32 = 0, end = nextCount << 2; at < end; at += 16) {
    let a = load<u32>(roots + at), b = load<u32>(roots + at, 4), c = load<u32>(roots + at, 8), d = load<u32>(roots + at, 12);
    while (distanceDown(a) | distanceDown(b) | distanceDown(c) | distanceDown(d)) {
      a = childOf(a);
      b = childOf(b);
      c = childOf(c);
      d = childOf(d);
    }
    v128.store(nextIndices + at, i32x4(featureOfLeaf(a), featureOfLeaf(b), featureOfLeaf(c), featureOfLeaf(d)));
  }
}

@inline function findAtPoint(): void {
  if (estimateKind == TILES) findTiles();
  else findLeaves();
}

export function findFeatures(state: u32): void {
  const count = askHost(state);
  if (estimateKind == ANY_BASIS) nextCount = count;
  else findAtPoint();
}

@inline function findCarFeatures(): void {
  v128.store(point, carShares(load<f64>(car), load<f64>(car, 8)));
  findAtPoint();
}

// V8 would not leave out a multiplication by 1.
@inline function timesValue(factor: f64, list: u32, i: u32): f64 {
  return estimateKind == ANY_BASIS ? factor * load<f64>(list + 8 * i) : factor;
}

// For a loop over features: what a feature's number is multiplied by, and added to, to reach its weight for `action`.
@inline function featureBytes(): u32 {
  return actions * (traceKind ? 16 : 8);
}

@inline function firstOfAction(action: u32): u32 {
  return traceKind ? entryOfSlot(action) : theta + 8 * action;
}

// The weight `actionsOn` after the one that is reached at `at`.
@inline function weightPast(at: u32, actionsOn: u32): f64 {
  return traceKind ? load<f64>(load<u32>(at + 16 * actionsOn, PLACE)) : load<f64>(at + 8 * actionsOn);
}

@inline function activeEstimate(action: u32): f64 {
  const first = firstOfAction(action), count = activeCount;
  let sum = 0.0;
  for (let i: u32 = 0; i < count; i++) {
    sum += timesValue(weightPast(first + featureBytes() * load<u32>(activeIndices + 4 * i), 0), activeValues, i);
  }
  return sum;
}

// The address of the state's estimates by action. One pass over the features serves four actions.
@inline function lookAtFeatures(state: u32): u32 {
  if (isCar) findCarFeatures();
  else findFeatures(state);
  const count = nextCount;
  for (let a: u32 = 0; a < actions; a += 4) {
    const first = firstOfAction(a), left = actions > 4 ? actions - a : actions;
    let sum0 = 0.0, sum1 = 0.0, sum2 = 0.0, sum3 = 0.0;
    for (let i: u32 = 0; i < count; i++) {
      const at = first + featureBytes() * load<u32>(nextIndices + 4 * i);
      sum0 += timesValue(weightPast(at, 0), nextValues, i);
      if (left > 1) sum1 += timesValue(weightPast(at, 1), nextValues, i);
      if (left > 2) sum2 += timesValue(weightPast(at, 2), nextValues, i);
      if (left > 3) sum3 += timesValue(weightPast(at, 3), nextValues, i);
    }
    v128.store(values + 8 * a, f64x2(sum0, sum1));
    v128.store(values + 8 * a, f64x2(sum2, sum3), 16);
  }
  return values;
}

// Makes the state last looked at the one to be updated.
export function takeFeatures(): void {
  activeCount = nextCount;
  if (estimateKind != ANY_BASIS) {
    for (let at: u32 = 0, end = nextCount << 2; at < end; at += 16) v128.store(activeIndices + at, v128.load(nextIndices + at));
    return;
  }
  for (let i: u32 = 0; i < nextCount; i++) {
    store<u32>(activeIndices + 4 * i, load<u32>(nextIndices + 4 * i));
    store<f64>(activeValues + 8 * i, load<f64>(nextValues + 8 * i));
  }
}

@inline function activeSlot(i: u32, action: u32): u32 {
  return load<u32>(activeIndices + 4 * i) * actions + action;
}

@inline function squaredLength(): f64 {
  if (estimateKind != ANY_BASIS) return <f64> <i32> activeCount;
  let sum = 0.0;
  for (let i: u32 = 0; i < activeCount; i++) sum += timesValue(load<f64>(activeValues + 8 * i), activeValues, i);
  return sum;
}

function stepByFeatureVisits(action: u32, least: f64, length: f64): f64 {
  let fewest = Infinity;
  for (let i: u32 = 0; i < activeCount; i++) fewest = min(fewest, countUpdate(activeSlot(i, action)));
  return length > 0 ? max(least, stepAfter(fewest) / length) : least;
}

// The host calls this too, with an error of 0, to rebuild the traces in new features.
export function moveAlongTraces(action: u32, size: f64, error: f64): void {
  prepareBounds(action);
  dropFaded();
  for (let i: u32 = 0; i < activeCount; i++) traceFeature(activeSlot(i, action), timesValue(size, activeValues, i));
  sweepTraces(error);
}

@inline function updateFeatures(action: u32, usualSize: f64, reward: f64, ahead: f64): void {
  const length = squaredLength(), size = byVisits ? stepByFeatureVisits(action, usualSize, length) : usualSize;
  const error = reward + gamma * ahead - activeEstimate(action);
  if (activeCount) emptySteps = -Infinity;
  else emptySteps += 1;
  if (abs(reward) > largestReward || size * length > largestGain || rarely(!(abs(error) < largestError))) {
    checkOnHost(error, reward, size * length);
  }
  if (traceKind) moveAlongTraces(action, size, error);
  else {
    for (let i: u32 = 0; i < activeCount; i++) {
      const at = theta + 8 * activeSlot(i, action);
      store<f64>(at, load<f64>(at) + timesValue(size * error, activeValues, i));
    }
  }
  if (!isWatched) return;
  store<f64>(report, size);
  store<f64>(report, error, 8);
}
