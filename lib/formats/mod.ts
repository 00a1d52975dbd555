export { readMdp, type ReadMdpOptions } from "./read.ts";
export { readPolicy, type ReadPolicyOptions } from "./read-policy.ts";
export type { Layout } from "./reading.ts";
export { writeMdp, type WriteMdpOptions } from "./write.ts";
