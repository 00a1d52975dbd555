export { garnet, type GarnetOptions } from "./garnet.ts";
export { type GridPoint, type Gridworld, gridworld, type GridworldOptions } from "./gridworld.ts";
export { type Logistics, logistics, type LogisticsOptions } from "./logistics.ts";
export { tilePartition } from "./tiles.ts";
export { cartPole } from "./simulators/cart-pole.ts";
export { checkSimulator, type SimulatorCheck } from "./simulators/check.ts";
export type { ControlOptions, ControlTask } from "./simulators/classic-control.ts";
export { mountainCar } from "./simulators/mountain-car.ts";
