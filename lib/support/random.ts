/** Seeded random streams: seedrandom's xor128, which the WebAssembly kernel can continue draw for draw. */
import seedrandom from "npm:seedrandom@3.0.5";
import { sha256Bytes } from "./hash.ts";
import * as check from "./options.ts";

/** Names a random stream. The number 1 and the string "1" are different seeds. */
export type Seed = number | string;

/** The four 32-bit words of a stream's position. */
export type RandomState = readonly [number, number, number, number];

/** A stream of random numbers. */
export interface Random {
  /** Uniform on [0, 1), in steps of 2⁻³². */
  next(): number;
  /** Uniform on the whole numbers below `count`; one draw. */
  below(count: number): number;
  /** The position, to continue from later. */
  state(): RandomState;
}

/** A report's kernel keeps a set under this symbol, to list the seeds that were used. */
export function noteSeed(seed: Seed): void {
  (globalThis as Record<symbol, Set<Seed> | undefined>)[Symbol.for("pasa.seeds")]?.add(seed);
}

/** Continues a stream from a saved position. */
export function resumeStream([x, y, z, w]: RandomState): Random {
  const next = seedrandom.xor128("", { state: { x, y, z, w } });
  return {
    next,
    below: (count: number): number => Math.floor(next() * count),
    state(): RandomState {
      const { x, y, z, w } = next.state();
      return [x, y, z, w];
    },
  };
}

/**
 * The stream of a seed. Labels give independent streams for separate purposes under one seed.
 *
 * @example
 * ```ts
 * import { randomStream } from "@pasa/pasa";
 * import { assertEquals, assertNotEquals } from "@std/assert";
 *
 * assertEquals(randomStream(1).next(), randomStream(1).next());
 * assertNotEquals(randomStream(1, "walls").next(), randomStream(1, "rewards").next());
 * ```
 */
export function randomStream(seed: Seed, ...labels: (string | number)[]): Random {
  check.parseValue(check.seed, "seed", seed, "Cannot start a random stream");
  noteSeed(seed);
  // seedrandom's own seeding lets similar keys collide, so the state comes from a hash.
  const digest = new DataView(sha256Bytes(JSON.stringify([seed, ...labels])).buffer);
  const word = (index: number): number => digest.getInt32(4 * index, true);
  return resumeStream([word(0), word(1), word(2), word(3)]);
}

/** A uniformly random permutation of 0 … count − 1. */
export function permutation(count: number, random: Random): Int32Array {
  const result = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const j = random.below(i + 1);
    result[i] = result[j];
    result[j] = i;
  }
  return result;
}
