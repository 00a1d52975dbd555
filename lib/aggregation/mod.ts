export { type Partition, partitionFromCells } from "./partition.ts";
