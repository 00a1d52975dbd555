// Every rule, with or without traces, over cells or features, on a model or a simulator. It follows the readable loop
// step by step.

// The pair that is about to be taken.
export let nextPosition: f64 = 0, nextAction: u32 = 0;
let greatest: f64 = 0;
// Nothing reads it. It keeps the compiler from dropping the early loads below.
export let fetched: u32 = 0;

@inline function hasCells(): bool {
  return estimateKind() <= <u32> SEARCHED_CELLS;
}

// The address of a state's estimates by action.
@inline function lookAt(position: u64): u32 {
  return hasCells() ? lookAtCell(cellAt(position)) : lookAtFeatures(<u32> position);
}

// The one action that is best of all, or -1. It leaves the best estimate in `greatest`.
//
// Vector operations need no branch, which would often be guessed wrong. Only on a deterministic model is a branch mostly
// guessed right, and lets the next step begin before this one's weights are known.
@inline function soleBest(weights: u32): i32 {
  let greedy = 0;
  if (width() != 1) {
    let best = v128.load64_splat(weights), second = f64x2.splat(-Infinity);
    for (let a: u32 = 1; a < actions(); a++) {
      const weight = v128.load64_splat(weights + 8 * a);
      greedy = select<i32>(a, greedy, f64x2.extract_lane(weight, 0) > f64x2.extract_lane(best, 0));
      second = f64x2.pmax(second, f64x2.pmin(best, weight));
      best = f64x2.pmax(best, weight);
    }
    greatest = f64x2.extract_lane(best, 0);
    return f64x2.extract_lane(best, 0) > f64x2.extract_lane(second, 0) ? greedy : -1;
  }
  let best = load<f64>(weights);
  greatest = best;
  for (let a: u32 = 1; a < actions(); a++) {
    const weight = load<f64>(weights + 8 * a);
    if (weight < best) continue;
    greedy = -1;
    if (!(weight > best)) continue;
    greedy = a;
    best = weight;
    greatest = best;
  }
  return greedy;
}

@inline function chooseByWeights(position: u64, weights: u32, explores: bool): u32 {
  const greedy = restricted() ? -1 : soleBest(weights);
  if (greedy < 0) return chooseCarefully(stateIn(position), weights, 8, explores);
  chance = usualChance;
  if (!explores) return greedy;
  const chosen = below(actions());
  chance = (1 - exploration) * <f64> <i32> (chosen == greedy) + otherChance;
  return chosen;
}

@inline function choose(position: u64, weights: u32): u32 {
  const explores = exploresNow();
  return followsPolicy() ? chooseFromPolicy(stateIn(position), explores) : chooseByWeights(position, weights, explores);
}

@inline function expectedUnderPolicy(state: u32, weights: u32): f64 {
  let sum = 0.0;
  for (let a: u32 = 0; a < actions(); a++) {
    if (offers(state, a)) sum += load<f64>(policyChances + 8 * (state * actions() + a)) * load<f64>(weights + 8 * a);
  }
  return sum;
}

@inline function valueAhead(position: u64, weights: u32, chosen: u32): f64 {
  const state = restricted() || followsPolicy() ? stateIn(position) : 0;
  if (rule() == Q_LEARNING) return restricted() || followsPolicy() ? bestWeight(state, weights, 8) : greatest;
  if (rule() != EXPECTED_SARSA) return load<f64>(weights + 8 * chosen);
  return followsPolicy() ? expectedUnderPolicy(state, weights) : expectedIfGreedy(state, weights, 8);
}

export function advanceGenerally(steps: u32): void {
  let position = <u64> <i64> nextPosition, action = nextAction;
  let touched: u32 = 0;
  admitted = 0;
  hits = 0;
  for (let t: u32 = 0; t < steps; t++) {
    const usualSize = weighted() ? stepSize / chance : stepSize;
    let next = stepWorld(position, action), chosen: u32 = 0, ahead = 0.0, keepsTraces = true;
    // Brings the next records into the processor's cache while the action is being chosen.
    if (width() > 1) touched ^= load<u32>(recordOf(<u32> next, 0));
    const reward = drawnReward, isOver = !isPlain() && ended, isFinal = !isPlain() && terminated;
    if (width() || !isFinal) {
      const weights = lookAt(next);
      chosen = choose(next, weights);
      if (!isFinal) ahead = valueAhead(next, weights, chosen);
      if (traceKind() && rule() == Q_LEARNING) keepsTraces = load<f64>(weights + 8 * chosen) == ahead;
    }
    if (!width() && isOver) {
      resetSimulator();
      next = simulatorPosition();
      chosen = choose(next, lookAt(next));
    }

    if (hasCells()) updateCell(t, position, action, usualSize, reward, ahead);
    else updateFeatures(action, usualSize, reward, ahead);
    const clears = traceKind() != 0 && (isOver || !keepsTraces);
    if (clears) {
      flushTraces();
      forgetTraces();
    }
    if (!hasCells()) {
      if (isWatched()) tellHost(action, clears);
      takeFeatures();
    }
    totalReward += reward;
    if (isOver) episodes += 1;
    position = next;
    action = chosen;
  }
  nextPosition = <f64> <i64> position;
  nextAction = action;
  fetched = touched;
}
