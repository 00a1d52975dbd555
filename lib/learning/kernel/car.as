// MountainCar, as in environments/simulators/mountain-car.ts. Its step is so short that calling the host would double it.

@external("Math", "cos")
declare function cos(x: f64): f64;

// The numbers at `car`. The last two pairs are its box.
@inline const CAR_AGE = 16;
@inline const CAR_MOST_STEPS = 24;
@inline const CAR_ATOMS = 32;
@inline const CAR_LOWS = 40;
@inline const CAR_WIDTHS = 56;

declare const car: u32;

@inline function within(value: f64, least: f64, most: f64): f64 {
  return value < least ? least : value > most ? most : value;
}

// Where the car is along both axes of its box, from 0 to 1.
@inline function carShares(position: f64, velocity: f64): v128 {
  const shares = f64x2.div(f64x2.sub(f64x2(position, velocity), v128.load(car, CAR_LOWS)), v128.load(car, CAR_WIDTHS));
  return f64x2.pmin(f64x2.pmax(shares, f64x2.splat(0)), f64x2.splat(1));
}

@inline function spreadBy(bits: v128, shift: i32, mask: i64): v128 {
  return v128.and(v128.or(bits, i64x2.shl(bits, shift)), i64x2.splat(mask));
}

// The number of the atomic cell at these shares. It takes its bits from the two axes in turn.
@inline function atomAt(shares: v128): u64 {
  const atoms = v128.load64_splat(car, CAR_ATOMS), last = f64x2.sub(atoms, f64x2.splat(1));
  const places = f64x2.floor(f64x2.pmin(f64x2.mul(shares, atoms), last));
  let bits = v128.xor(f64x2.add(places, f64x2.splat(WHOLE)), f64x2.splat(WHOLE));
  if (estimateKind == SEARCHED_CELLS) bits = spreadBy(bits, 16, 0x0000ffff0000ffff);
  bits = spreadBy(spreadBy(bits, 8, 0x00ff00ff00ff00ff), 4, 0x0f0f0f0f0f0f0f0f);
  bits = spreadBy(spreadBy(bits, 2, 0x3333333333333333), 1, 0x5555555555555555);
  return <u64> i64x2.extract_lane(bits, 0) << 1 | <u64> i64x2.extract_lane(bits, 1);
}

// Returns the next state.
@inline function stepCar(action: u32): u64 {
  const from = load<f64>(car), push = <f64> (<i32> action - 1) * 0.001 - 0.0025 * cos(3 * from);
  let velocity = within(load<f64>(car, 8) + push, -0.07, 0.07);
  const position = within(from + velocity, -1.2, 0.6), age = load<f64>(car, CAR_AGE) + 1;
  if (position == -1.2 && velocity < 0) velocity = 0;
  store<f64>(car, position);
  store<f64>(car, velocity, 8);
  store<f64>(car, age, CAR_AGE);
  drawnReward = -1;
  terminated = position >= 0.5 && velocity >= 0;
  ended = terminated || age >= load<f64>(car, CAR_MOST_STEPS);
  return hasCells() ? atomAt(carShares(position, velocity)) : 0;
}
