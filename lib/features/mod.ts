export type { Basis } from "./basis.ts";
export { fourierBasis, type FourierOptions } from "./fourier.ts";
export { basisFromMatrix } from "./matrix.ts";
export type { BasisLike, BasisSpec } from "./resolve.ts";
export { tileCoding, type TileCodingOptions } from "./tile-coding.ts";
export type { BasisSpace } from "./unit-cube.ts";
