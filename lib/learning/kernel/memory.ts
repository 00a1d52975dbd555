/**
 * Lays a problem out in the kernel's memory. `sarsa.as` describes the records. Address 0 is an entry of the row table
 * that leads to a row with no holder, so a pair whose outcome has to be drawn stops a glide without a test of its own.
 */
import type { CellSetup } from "../cells/cell-weights.ts";
import type { LoopSetup } from "../loop.ts";
import { pick } from "../sampling.ts";
import type { MdpWorld } from "../world.ts";

/** The bytes of a pair's record, a slot, a row's header or a logged step. */
export const RECORD = 16;
/** The most steps in the step log; few enough to stay in the processor's nearest caches. */
export const LOG_CAPACITY = 2048;
/** Addresses stay positive as 32-bit integers. */
export const MEMORY_LIMIT = 2 ** 31 - 2 ** 16;
/** A 32-bit draw times the number of actions stays exact in a double. */
export const ACTION_LIMIT = 2 ** 21;

/** Addresses and sizes, in bytes. */
export interface MemoryPlan {
  readonly bytes: number;
  readonly stateShift: number;
  readonly rowBytes: number;
  /** The row of cell 0. The row before it is the one with no holder. */
  readonly rows: number;
  /** By position: the address of its cell's row. */
  readonly rowTable: number;
  /** By state: the address of its entry in the row table. */
  readonly entryOf: number;
  readonly pairs: number;
  readonly stepLog: number;
  readonly tables: { name: string; address: number; data: Int32Array | Float64Array }[];
}

/** Whether a pair's step needs no draw, and its successor is updated with the usual step size. */
function canGlide({ world: { mdp, restricted }, policy }: CellSetup<MdpWorld>, pair: number): boolean {
  const first = mdp.offsets[pair];
  const next = mdp.next[first];
  if (restricted || mdp.offsets[pair + 1] - first !== 1 || next < 0 || mdp.rewardVariance?.[pair]) return false;
  return !policy || policy.probability[next * mdp.actions + policy.usual[next]] === policy.usualChance;
}

/** What `pick` gives at evenly spaced draws, as many as GUIDE_BITS in `shared.as` has. */
function guideTo(shares: Float64Array): Int32Array {
  return new Int32Array(2 ** 12 + 1).map((_, i) => pick(shares, 0, shares.length, i / 2 ** 12));
}

export type Tables = Record<string, Int32Array | Float64Array | undefined>;

/** What drawing an outcome needs, by the names of the kernel's constants. */
export function modelTables({ mdp, tables }: MdpWorld): Tables {
  return {
    offsets: mdp.offsets,
    targets: mdp.next,
    outcomeShares: tables.outcomes,
    outcomeRewards: mdp.outcomeReward,
    variances: mdp.rewardVariance,
    initialShares: tables.initial,
    initialGuide: guideTo(tables.initial),
    scatterShares: tables.scatter,
    scatterGuide: guideTo(tables.scatter),
  };
}

/** The same for following a fixed policy. */
export function followingTables({ policy }: LoopSetup): Tables {
  return policy ? { usual: policy.usual, unusualShares: policy.unusual, policyChances: policy.probability } : {};
}

/** The plan, or nothing if the problem is too large, or if most of its steps need a draw and so cannot glide. */
export function planMemory(setup: CellSetup<MdpWorld>): MemoryPlan | undefined {
  const { states, actions } = setup.world;
  let gliding = 0;
  for (let pair = 0; pair < states * actions; pair++) gliding += +canGlide(setup, pair);
  if (2 * gliding < states * actions) return undefined;
  const stateShift = Math.ceil(Math.log2(actions * RECORD));
  const rowBytes = (actions + 1) * RECORD;
  let bytes = 64;
  const reserve = (size: number, alignment = 64): number => {
    const address = Math.ceil(bytes / alignment) * alignment;
    bytes = address + size;
    return address;
  };
  const rows = reserve((setup.adapter.layout.cells + 1) * rowBytes) + rowBytes;
  const stepLog = reserve(LOG_CAPACITY * RECORD);
  const rowTable = reserve(4 * states);
  const entryOf = reserve(4 * states);
  const pairs = reserve(states * 2 ** stateShift, Math.max(64, 2 ** stateShift));
  const hostTables: Tables = { ...followingTables(setup), ...gliding < states * actions && modelTables(setup.world) };
  const tables = Object.entries(hostTables).filter(([, data]) => data)
    .map(([name, data]) => ({ name, address: reserve(data!.byteLength), data: data! }));
  if (bytes > MEMORY_LIMIT) return undefined;
  return { bytes, stateShift, rowBytes, rows, rowTable, entryOf, pairs, stepLog, tables };
}

/** Writes all that stays fixed during a run. */
export function writeProblem(buffer: ArrayBufferLike, plan: MemoryPlan, setup: CellSetup<MdpWorld>): void {
  const { world: { mdp }, positionOf, policy } = setup;
  const words = new Int32Array(buffer);
  const doubles = new Float64Array(buffer);
  for (const { address, data } of plan.tables) {
    new Uint8Array(buffer).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
  }
  const idleRow = plan.rows - plan.rowBytes;
  words[0] = idleRow;
  for (let a = 1; a <= mdp.actions; a++) doubles[(idleRow + a * RECORD) / 8 + 1] = Infinity;
  const entryOf = words.subarray(plan.entryOf / 4);
  for (let s = 0; s < mdp.states; s++) entryOf[s] = plan.rowTable + 4 * (positionOf ? positionOf[s] : s);
  for (let s = 0, pair = 0; s < mdp.states; s++) {
    for (let a = 0; a < mdp.actions; a++, pair++) {
      const record = plan.pairs + (s << plan.stateShift) + a * RECORD;
      doubles[(record >> 3) + 1] = mdp.reward[pair];
      if (!canGlide(setup, pair)) continue;
      const next = mdp.next[mdp.offsets[pair]];
      words[record >> 2] = plan.pairs + (next << plan.stateShift) + (policy ? policy.usual[next] * RECORD : 0);
      words[(record >> 2) + 1] = entryOf[next];
    }
  }
}
