// A step of a model or of a simulator, for the general loop. It deals in positions: the states' places in their order.

// Steps or resets the simulator, and leaves its reward and its state at `exchange`. A step returns its ENDS bits.
@external("host", "step")
declare function stepSimulator(action: u32): u32;
@external("host", "reset")
declare function resetSimulator(): void;

@inline const TERMINATED = 1;

// A pair's record. After these come width targets, as positions, and then the last draw of each but the last.
@inline const USUAL_REWARD = 0;
@inline const OUTCOMES = 8;
@inline const TARGETS = 12;

declare const records: u32, positionOf: u32, stateOf: u32, exchange: u32;
// Whether the latest step ended an episode in any way.
let ended: bool = false;

// The learner's stream, for a simulator to draw from.
export function nextDraw(): u32 {
  return draw();
}

@inline function stateIn(position: u64): u32 {
  return isOrdered ? load<u32>(stateOf + 4 * <u32> position) : <u32> position;
}

@inline function placed(state: u64): u64 {
  return isOrdered ? <u64> load<u32>(positionOf + 4 * <u32> state) : state;
}

// Which of a record's outcomes is drawn. Comparing whole numbers needs no branch and no conversion.
@inline function drawFromRecord(record: u32): u32 {
  const drawn = draw(), lastDraws = record + TARGETS + 4 * width;
  let outcome = <u32> (drawn > load<u32>(lastDraws));
  if (width > 2) outcome += <u32> (drawn > load<u32>(lastDraws, 4));
  if (width > 3) outcome += <u32> (drawn > load<u32>(lastDraws, 8));
  return outcome;
}

// The same outcome's target. It is known sooner if all are read before the draw decides.
@inline function drawTarget(record: u32): u32 {
  let target = load<u32>(record, TARGETS);
  if (width == 1) return target;
  const drawn = draw(), lastDraws = record + TARGETS + 4 * width;
  target = select(load<u32>(record, TARGETS + 4), target, drawn > load<u32>(lastDraws));
  if (width > 2) target = select(load<u32>(record, TARGETS + 8), target, drawn > load<u32>(lastDraws, 4));
  if (width > 3) target = select(load<u32>(record, TARGETS + 12), target, drawn > load<u32>(lastDraws, 8));
  return target;
}

@inline function recordOf(position: u32, action: u32): u32 {
  return records + (position * actions + action) * (8 + 8 * width);
}

@inline function stepModel(position: u32, action: u32): u32 {
  const record = recordOf(position, action);
  drawnReward = load<f64>(record, USUAL_REWARD);
  if (isPlain) return drawTarget(record);

  const index = stateIn(position) * actions + action, count = load<u32>(record, OUTCOMES);
  let outcome: u32, target: i32;
  if (count <= width) {
    const nth = count > 1 ? drawFromRecord(record) : 0;
    outcome = load<u32>(offsets + 4 * index) + nth;
    target = load<i32>(record + 4 * nth, TARGETS);
  } else {
    outcome = drawOutcome(index);
    target = load<i32>(targets + 4 * outcome);
    if (target >= 0) target = <i32> placed(target);
  }
  drawnReward = drawReward(index, outcome, drawnReward);
  terminated = target == END;
  ended = terminated;
  return target < 0 ? <u32> placed(drawRestart(target)) : <u32> target;
}

@inline function simulatorPosition(): u64 {
  return placed(reinterpret<u64>(load<f64>(exchange, 8) + WHOLE) - reinterpret<u64>(WHOLE));
}

// Returns the next position. After a model's episode it is a new start; a simulator has yet to be reset.
@inline function stepWorld(position: u64, action: u32): u64 {
  if (width) return stepModel(<u32> position, action);
  if (isCar) return placed(stepCar(action));
  const ends = stepSimulator(action);
  drawnReward = load<f64>(exchange);
  terminated = (ends & TERMINATED) != 0;
  ended = ends != 0;
  return simulatorPosition();
}
