export { readMdp, type ReadMdpOptions } from "./read.ts";
export type { Layout } from "./reading.ts";
export { writeMdp, type WriteMdpOptions } from "./write.ts";
