export { type AtomicCells, atomicCells, type Box } from "./atomic-cells.ts";
export type { Interval } from "./layout.ts";
export { pasaLimit, type PasaLimitOptions, type SplitPartition } from "./limit.ts";
export { arbitraryPartition, type ArbitraryPartitionOptions, type StateOrder } from "./order.ts";
export { type Partition, partitionFromCells } from "./partition.ts";
export type { PasaOptions } from "./pasa-settings.ts";
export { createPasa, type StandAlonePasa } from "./stand-alone.ts";
