// Eligibility traces. While a weight has a trace it lives beside it, in a dense list, and not in θ. One pass of vector
// operations then moves all eligible weights. A queue by age finds the traces that have faded without looking at others.

@inline const OF_CELLS = 1;
@inline const REPLACING = 2;

// The list is in blocks of four traces. These are offsets from a trace's address, at which its weight lies.
@inline const ELIGIBILITY = 32;
@inline const TRACE_STEP = 64;
@inline const OWNER = 96;
// A weight's entry. The one at `traceEntries` is no weight's: it closes the queue to a ring.
@inline const PLACE = 0; // the address of its trace, or else its own in θ
@inline const OLDER = 4;
@inline const NEWER = 8;
@inline const TOUCHED = 12;

declare const theta: u32, traceList: u32, traceEntries: u32;
export let traceCount: u32 = 0;
// γλ, and the number of updates in which a trace takes part.
declare const lifetime: u32;
export let decay: f64 = 0;
let clock: u32 = 0;

@inline function traceAt(place: u32): u32 {
  return traceList + ((place & ~3) << 5) + ((place & 3) << 3);
}

@inline function entryOfSlot(slot: u32): u32 {
  return traceEntries + 16 + 16 * slot;
}

@inline function homeOf(entry: u32): u32 {
  return theta + ((entry - traceEntries - 16) >> 1);
}

// A weight by its index into θ, wherever it lives.
@inline function weightAt(slot: u32): f64 {
  return load<f64>(traceKind ? load<u32>(entryOfSlot(slot), PLACE) : theta + 8 * slot);
}

// The address of a weight's trace, or 0. The host puts the list after θ.
@inline function traceOf(entry: u32): u32 {
  const place = load<u32>(entry, PLACE);
  return select(place, 0, place >= traceList);
}

@inline function leaveQueue(entry: u32): void {
  const older = load<u32>(entry, OLDER), newer = load<u32>(entry, NEWER);
  store<u32>(older, newer, NEWER);
  store<u32>(newer, older, OLDER);
}

@inline function joinQueue(entry: u32, time: u32): void {
  const ring = traceEntries, newest = load<u32>(ring, OLDER);
  store<u32>(entry, newest, OLDER);
  store<u32>(entry, ring, NEWER);
  store<u32>(entry, time, TOUCHED);
  store<u32>(newest, entry, NEWER);
  store<u32>(ring, entry, OLDER);
}

@inline function fillTrace(trace: u32, entry: u32, weight: f64): void {
  store<f64>(trace, weight);
  store<u32>(trace, entry, OWNER);
  store<u32>(entry, trace, PLACE);
}

@inline function moveTrace(from: u32, to: u32): void {
  store<f64>(to, load<f64>(from, ELIGIBILITY), ELIGIBILITY);
  if (traceKind == OF_CELLS) store<f64>(to, load<f64>(from, TRACE_STEP), TRACE_STEP);
  fillTrace(to, load<u32>(from, OWNER), load<f64>(from));
}

// Adds a trace of eligibility 0 to the list, and returns its address.
@inline function openTrace(entry: u32, weight: f64): u32 {
  const trace = traceAt(traceCount++);
  fillTrace(trace, entry, weight);
  return trace;
}

@inline function sendHome(entry: u32): void {
  store<f64>(homeOf(entry), load<f64>(load<u32>(entry, PLACE)));
}

// The last trace takes its place. Past the last, eligibilities are 0. θ is left as it is.
@inline function dropTrace(entry: u32): void {
  const last = traceAt(--traceCount);
  moveTrace(last, load<u32>(entry, PLACE));
  store<f64>(last, 0, ELIGIBILITY);
  store<u32>(entry, homeOf(entry), PLACE);
  leaveQueue(entry);
}

// The entry of the oldest trace if that has faded, or else 0.
@inline function fadedEntry(): u32 {
  const oldest = load<u32>(traceEntries, NEWER);
  return oldest != traceEntries && clock - load<u32>(oldest, TOUCHED) >= lifetime ? oldest : 0;
}

@inline function dropFaded(): void {
  for (let entry = fadedEntry(); entry; entry = fadedEntry()) {
    sendHome(entry);
    dropTrace(entry);
  }
}


@inline function traceFeature(slot: u32, gain: f64): void {
  const entry = entryOfSlot(slot);
  let trace = load<u32>(entry, PLACE);
  if (trace >= traceList) leaveQueue(entry);
  else trace = openTrace(entry, load<f64>(trace));
  store<f64>(trace, (traceKind == REPLACING ? 0.0 : load<f64>(trace, ELIGIBILITY)) + gain, ELIGIBILITY);
  joinQueue(entry, clock);
}

@inline function sweepTwo(at: u32, errors: v128, decays: v128): void {
  const eligibility = v128.load(at, ELIGIBILITY);
  const share = traceKind == OF_CELLS ? f64x2.mul(v128.load(at, TRACE_STEP), eligibility) : eligibility;
  v128.store(at, f64x2.add(v128.load(at), f64x2.mul(share, errors)));
  v128.store(at, f64x2.mul(eligibility, decays), ELIGIBILITY);
}

// Moves every eligible weight by `error`, and ages the traces.
@inline function sweepTraces(error: f64): void {
  const errors = f64x2.splat(error), decays = f64x2.splat(decay), end = traceAt((traceCount + 3) & ~3);
  for (let block = traceList; block < end; block += 128) {
    sweepTwo(block, errors, decays);
    sweepTwo(block + 16, errors, decays);
  }
  clock++;
}

// Moves the other eligible weights by `error`, and gives a cell's new weight a new trace. The list changes after the
// sweep, as a vector load waits long for a scalar store. Dropping the later of two first keeps the readable loop's order.
@inline function traceCell(slot: u32, weight: f64, step: f64, error: f64): void {
  const entry = entryOfSlot(slot), own = traceOf(entry), oldest = fadedEntry(), faded = select(oldest, 0, oldest != entry);
  if (faded) sendHome(faded);
  sweepTraces(error);
  let trace: u32;
  if (own && !faded) {
    // The same as dropping the trace and opening it again.
    trace = traceAt(traceCount - 1);
    moveTrace(trace, own);
    leaveQueue(entry);
    fillTrace(trace, entry, weight);
  } else {
    const isFadedFirst = faded && load<u32>(faded, PLACE) > own;
    if (isFadedFirst) dropTrace(faded);
    if (own) dropTrace(entry);
    if (faded && !isFadedFirst) dropTrace(faded);
    trace = openTrace(entry, weight);
  }
  store<f64>(trace, decay, ELIGIBILITY);
  store<f64>(trace, step, TRACE_STEP);
  joinQueue(entry, clock - 1);
}

// Brings θ up to date.
export function flushTraces(): void {
  for (let place: u32 = 0; place < traceCount; place++) sendHome(load<u32>(traceAt(place), OWNER));
}

// Ends all traces, and leaves θ as it is.
export function forgetTraces(): void {
  while (traceCount) {
    const trace = traceAt(--traceCount), entry = load<u32>(trace, OWNER);
    store<f64>(trace, 0, ELIGIBILITY);
    store<u32>(entry, homeOf(entry), PLACE);
  }
  store<u32>(traceEntries, traceEntries, OLDER);
  store<u32>(traceEntries, traceEntries, NEWER);
}

export function startTraces(weights: u32): void {
  for (let slot: u32 = 0; slot < weights; slot++) store<u32>(entryOfSlot(slot), theta + 8 * slot, PLACE);
  forgetTraces();
}

// The host reads and writes traces through the rest. It adds them in the list's order, and then queues the oldest first.
export function addTrace(slot: u32, eligibility: f64, step: f64): void {
  const trace = openTrace(entryOfSlot(slot), load<f64>(theta + 8 * slot));
  store<f64>(trace, eligibility, ELIGIBILITY);
  store<f64>(trace, step, TRACE_STEP);
}

export function queueTrace(slot: u32, age: u32): void {
  joinQueue(entryOfSlot(slot), clock - age);
}

export function traceSlot(place: u32): u32 {
  return (load<u32>(traceAt(place), OWNER) - entryOfSlot(0)) >> 4;
}

export function traceAge(place: u32): u32 {
  return clock - load<u32>(load<u32>(traceAt(place), OWNER), TOUCHED);
}

export function traceEligibility(place: u32): f64 {
  return load<f64>(traceAt(place), ELIGIBILITY);
}

export function traceStep(place: u32): f64 {
  return load<f64>(traceAt(place), TRACE_STEP);
}
