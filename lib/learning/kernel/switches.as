// The settings that shape a loop. Every `declare const` of the kernel, here or elsewhere, gets its value from fit.ts before
// the binary is compiled for a learner. So each has a loop without the others' branches, and tables at known addresses.

declare const actions: u32, weighted: u32, firstOfTies: u32, followsPolicy: u32;
// Its place in KERNEL_RULES.
declare const rule: u32;
// Whether some state lacks some action.
declare const restricted: u32;
// 1 for steps of 1/n, and 2 for another power.
declare const byVisits: u32;
// 0 for none; see TRACE_KINDS.
declare const traceKind: u32;
// How many outcomes a pair's record has room for; 0 for a simulator.
declare const width: u32;
// Whether every pair fills its record with states, and has one sure reward.
declare const isPlain: u32;
// Whether positions differ from states.
declare const isOrdered: u32;
// 0 and 1 are the cells of cells.as, and 2 to 4 the bases of features.as.
declare const estimateKind: u32;
// 0 without a cache, or 1 + the place in PRIORITIES.
declare const priority: u32;
// Whether the host has to know of each step.
declare const isWatched: u32;
// Those of a basis's cube.
declare const axes: u32;
// Whether the simulator is MountainCar, and the kernel takes its steps.
declare const isCar: u32;
