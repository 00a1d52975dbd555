export { garnet, type GarnetOptions } from "./garnet.ts";
export { type GridPoint, type Gridworld, gridworld, type GridworldOptions } from "./gridworld.ts";
export { type Logistics, logistics, type LogisticsOptions } from "./logistics.ts";
export { tilePartition } from "./tiles.ts";
