export { type AtomicCells, atomicCells, type Box } from "./cells/atomic-cells.ts";
export type { Interval } from "./cells/layout.ts";
export { pasaLimit, type PasaLimitOptions, type SplitPartition } from "./pasa/limit.ts";
export { arbitraryPartition, type ArbitraryPartitionOptions, type StateOrder } from "./cells/order.ts";
export { type Partition, partitionFromCells } from "./cells/partition.ts";
export type { PasaOptions } from "./pasa/settings.ts";
export { createPasa, type StandAlonePasa } from "./pasa/stand-alone.ts";
