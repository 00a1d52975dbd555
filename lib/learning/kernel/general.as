// Every rule, with or without traces, over cells or features, on a model or a simulator. It follows the readable loop
// step by step.

// The pair that is about to be taken.
export let nextPosition: f64 = 0, nextAction: u32 = 0;
let greatest: f64 = 0, isSole: bool = false;
// Nothing reads it. It keeps the compiler from dropping the early loads below.
export let fetched: u32 = 0;

@inline function hasCells(): bool {
  return estimateKind <= <u32> SEARCHED_CELLS;
}

// The address of a state's estimates by action.
@inline function lookAt(position: u64): u32 {
  return hasCells() ? lookAtCell(cellAt(position)) : lookAtFeatures(<u32> position);
}

// The first of the best actions. It leaves the best estimate in `greatest`, and in `isSole` whether no other is as good.
// Vector operations need no branch, which would often be guessed wrong.
@inline function bestAction(weights: u32): u32 {
  let greedy: u32 = 0, best = v128.load64_splat(weights), second = f64x2.splat(-Infinity);
  for (let a: u32 = 1; a < actions; a++) {
    const weight = v128.load64_splat(weights + 8 * a), lesser = f64x2.pmin(best, weight);
    greedy = select(a, greedy, f64x2.extract_lane(weight, 0) > f64x2.extract_lane(best, 0));
    second = a == 1 ? lesser : f64x2.pmax(second, lesser);
    best = f64x2.pmax(best, weight);
  }
  greatest = f64x2.extract_lane(best, 0);
  isSole = f64x2.extract_lane(best, 0) > f64x2.extract_lane(second, 0);
  return greedy;
}

@inline function chooseByWeights(position: u64, weights: u32, explores: bool): u32 {
  const greedy = restricted ? 0 : bestAction(weights);
  if (restricted || rarely(!isSole)) return chooseCarefully(stateIn(position), weights, 8, explores);
  chance = usualChance;
  if (!rarely(explores)) return greedy;
  const chosen = below(actions);
  chance = (1 - exploration) * <f64> <i32> (chosen == greedy) + otherChance;
  return chosen;
}

@inline function choose(position: u64, weights: u32): u32 {
  const explores = exploresNow();
  return followsPolicy ? chooseFromPolicy(stateIn(position), explores) : chooseByWeights(position, weights, explores);
}

@inline function expectedUnderPolicy(state: u32, weights: u32): f64 {
  let sum = 0.0;
  for (let a: u32 = 0; a < actions; a++) {
    if (offers(state, a)) sum += load<f64>(policyChances + 8 * (state * actions + a)) * load<f64>(weights + 8 * a);
  }
  return sum;
}

// The same under ε-greedy, where `greatest` is the weight of one action alone.
@inline function expectedIfSole(weights: u32): f64 {
  const best = f64x2.splat(greatest), likely = f64x2.splat(usualChance), unlikely = f64x2.splat(otherChance);
  let sum = 0.0;
  for (let a: u32 = 0; a < actions; a++) {
    const weight = v128.load64_splat(weights + 8 * a);
    sum += f64x2.extract_lane(f64x2.mul(v128.bitselect(likely, unlikely, f64x2.eq(weight, best)), weight), 0);
  }
  return sum;
}

@inline function valueAhead(position: u64, weights: u32, chosen: u32): f64 {
  const state = restricted || followsPolicy ? stateIn(position) : 0;
  if (rule == Q_LEARNING) return restricted || followsPolicy ? bestWeight(state, weights, 8) : greatest;
  if (rule != EXPECTED_SARSA) return load<f64>(weights + 8 * chosen);
  if (followsPolicy) return expectedUnderPolicy(state, weights);
  return !restricted && isSole ? expectedIfSole(weights) : expectedIfGreedy(state, weights, 8);
}

export function advanceGenerally(steps: u32): void {
  let position = <u64> <i64> nextPosition, action = nextAction;
  let touched: u32 = 0;
  prepareBounds(action);
  for (let t: u32 = 0; t < steps; t++) {
    const usualSize = weighted ? stepSize / chance : stepSize;
    let next = stepWorld(position, action), chosen: u32 = 0, ahead = 0.0, keepsTraces = true;
    // Brings the next records into the processor's cache while the action is being chosen.
    if (width) touched ^= load<u32>(recordOf(<u32> next, 0));
    const reward = drawnReward, isOver = !isPlain && ended, isFinal = !isPlain && terminated;
    if (width || !isFinal) {
      const weights = lookAt(next);
      chosen = choose(next, weights);
      if (!isFinal) ahead = valueAhead(next, weights, chosen);
      if (traceKind && rule == Q_LEARNING) keepsTraces = load<f64>(weights + 8 * chosen) == ahead;
    }
    if (!width && rarely(isOver)) {
      resetSimulator();
      next = simulatorPosition();
      chosen = choose(next, lookAt(next));
    }

    if (hasCells()) updateCell(t, position, action, usualSize, reward, ahead);
    else updateFeatures(action, usualSize, reward, ahead);
    const clears = traceKind != 0 && (isOver || !keepsTraces);
    if (rarely(clears)) {
      flushTraces();
      forgetTraces();
    }
    if (!hasCells()) {
      if (isWatched) tellHost(action, clears);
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
