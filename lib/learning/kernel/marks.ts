/** The places in the kernel's binary that wait for a learner's values. The build leaves them, and `fit.ts` fills them. */

/** Stands for the first constant. The others follow it, up to 128 in all. */
export const FIRST_MARK = 0x3f5a7100;
export const MARK_BYTES = 5;
/** Stands for the memory's size. It takes as many bytes as the largest size does. */
export const MARKED_PAGES = 2 ** 15;
export const PAGE_COUNT_BYTES = 3;
const I32_CONST = 0x41;

/** A whole number below 2³¹ in WebAssembly's encoding, seven bits a byte, stretched to this many bytes. */
export function padded(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, i) => value >>> 7 * i & 0x7f | (i + 1 < bytes ? 0x80 : 0));
}

function holds(binary: Uint8Array, at: number, bytes: number[]): boolean {
  return bytes.every((byte, i) => binary[at + i] === byte);
}

/** Where each mark is, and the number of the constant that it stands for. */
export function marksIn(binary: Uint8Array): { at: number; constant: number }[] {
  const [lowest, ...rest] = padded(FIRST_MARK, MARK_BYTES);
  const marks = [];
  for (let at = binary.indexOf(I32_CONST) + 1; at > 0; at = binary.indexOf(I32_CONST, at) + 1) {
    if (binary[at] >= lowest && holds(binary, at + 1, rest)) marks.push({ at, constant: binary[at] - lowest });
  }
  return marks;
}

/** Where the memory's least size is. Its largest size follows. */
export function memoryLimitsIn(binary: Uint8Array): number {
  const limit = padded(MARKED_PAGES, PAGE_COUNT_BYTES);
  return binary.findIndex((byte, at) => byte === limit[0] && holds(binary, at, [...limit, ...limit]));
}
