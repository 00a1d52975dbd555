// MountainCar, as in environments/simulators/mountain-car.ts. Its step is so short that calling the host would double it.

@external("Math", "cos")
declare function cos(x: f64): f64;

// The numbers at `car`. Each axis of its box has a low end and a width.
@inline const CAR_AGE = 16;
@inline const CAR_MOST_STEPS = 24;
@inline const CAR_ATOMS = 32;
@inline const CAR_BOX = 40;

declare const car: u32;

@inline function within(value: f64, least: f64, most: f64): f64 {
  return value < least ? least : value > most ? most : value;
}

// Where the car is along an axis of its box, from 0 to 1.
@inline function carShare(axis: u32): f64 {
  const range = car + CAR_BOX + 16 * axis;
  return within((load<f64>(car + 8 * axis) - load<f64>(range)) / load<f64>(range, 8), 0, 1);
}

// The number of the car's atomic cell along an axis, with a 0 before each bit.
@inline function spreadAtom(axis: u32): u64 {
  const atoms = load<f64>(car, CAR_ATOMS), scaled = carShare(axis) * atoms;
  let bits = reinterpret<u64>(floor(scaled < atoms ? scaled : atoms - 1) + WHOLE) & 0xffffffff;
  bits = (bits | bits << 16) & 0x0000ffff0000ffff;
  bits = (bits | bits << 8) & 0x00ff00ff00ff00ff;
  bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0f;
  bits = (bits | bits << 2) & 0x3333333333333333;
  return (bits | bits << 1) & 0x5555555555555555;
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
  return hasCells() ? spreadAtom(0) << 1 | spreadAtom(1) : 0;
}
