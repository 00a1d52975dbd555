// The settings that shape a loop. Before the kernel is compiled for a learner, switches.ts writes each one's value over
// the calls that ask for it. So one source serves every learner, and each gets a loop without the others' branches.

@external("host", "switch")
declare function switchAt(mark: u32): u32;

@inline const MARK = 0x3f5a7100;

// In the order of SWITCHES in switches.ts, which explains them.
@inline function actions(): u32 { return switchAt(MARK); }
@inline function rule(): u32 { return switchAt(MARK + 1); }
@inline function weighted(): u32 { return switchAt(MARK + 2); }
@inline function firstOfTies(): u32 { return switchAt(MARK + 3); }
@inline function restricted(): u32 { return switchAt(MARK + 4); }
@inline function followsPolicy(): u32 { return switchAt(MARK + 5); }
@inline function byVisits(): u32 { return switchAt(MARK + 6); }
@inline function traceKind(): u32 { return switchAt(MARK + 7); }
@inline function width(): u32 { return switchAt(MARK + 8); }
@inline function isPlain(): u32 { return switchAt(MARK + 9); }
@inline function isOrdered(): u32 { return switchAt(MARK + 10); }
@inline function estimateKind(): u32 { return switchAt(MARK + 11); }
@inline function priority(): u32 { return switchAt(MARK + 12); }
@inline function isWatched(): u32 { return switchAt(MARK + 13); }
@inline function axes(): u32 { return switchAt(MARK + 14); }
@inline function isCar(): u32 { return switchAt(MARK + 15); }
