/** The recurrent classes of a chain: its strongly connected components that no edge leaves. */
import type { Chain } from "./chain.ts";

/** The class of a node that is in none. */
export const TRANSIENT = -1;

/** The recurrent classes of a chain, ordered by their first nodes. */
export interface Classes {
  /** By class: its nodes in rising order. */
  readonly members: Int32Array[];
  /** By node: its class, or {@link TRANSIENT}. */
  readonly classOf: Int32Array;
  /** By recurrent node: its place among its class's members. */
  readonly position: Int32Array;
}

const FINISHED = 2 ** 31 - 1;

/** Each node's component, named by its root, and by root whether no edge leaves it. Tarjan's search, unrolled. */
export function strongComponents({ size, offsets, target }: Chain): { rootOf: Int32Array; isClosed: Uint8Array } {
  const rootOf = new Int32Array(size);
  const visit = new Int32Array(size);
  const open = new Int32Array(size);
  const isClosed = new Uint8Array(size);
  // These four are by depth, which keeps their accesses close together.
  const path = new Int32Array(size);
  const nextEdge = new Int32Array(size);
  const lowest = new Int32Array(size);
  const leaves = new Uint8Array(size);
  let visits = 0;
  let opened = 0;
  for (let root = 0; root < size; root++) {
    if (visit[root] > 0) continue;
    for (let depth = -1, entering = root; entering >= 0 || depth >= 0;) {
      if (entering >= 0) {
        depth++;
        visits++;
        path[depth] = entering;
        open[opened++] = entering;
        visit[entering] = visits;
        lowest[depth] = visits;
        nextEdge[depth] = offsets[entering];
        leaves[depth] = 0;
        entering = -1;
      }
      const node = path[depth];
      while (entering < 0 && nextEdge[depth] < offsets[node + 1]) {
        const next = target[nextEdge[depth]++];
        const seen = visit[next];
        if (seen === 0) entering = next;
        else if (seen === FINISHED) leaves[depth] = 1;
        else if (seen < lowest[depth]) lowest[depth] = seen;
      }
      if (entering >= 0) continue;
      const isRoot = lowest[depth] === visit[node];
      while (isRoot && visit[node] !== FINISHED) {
        visit[open[--opened]] = FINISHED;
        rootOf[open[opened]] = node;
      }
      if (isRoot && !leaves[depth]) isClosed[node] = 1;
      if (--depth < 0) break;
      if (isRoot || leaves[depth + 1]) leaves[depth] = 1;
      if (lowest[depth + 1] < lowest[depth]) lowest[depth] = lowest[depth + 1];
    }
  }
  return { rootOf, isClosed };
}

/** Finds the recurrent classes of a chain without leaks. */
export function findClasses(chain: Chain): Classes {
  const { rootOf, isClosed } = strongComponents(chain);
  const classOf = new Int32Array(chain.size).fill(TRANSIENT);
  const position = new Int32Array(chain.size);
  const classOfRoot = new Int32Array(chain.size).fill(-1);
  const sizes: number[] = [];
  for (let i = 0; i < chain.size; i++) {
    const root = rootOf[i];
    if (!isClosed[root]) continue;
    if (classOfRoot[root] < 0) classOfRoot[root] = sizes.push(0) - 1;
    classOf[i] = classOfRoot[root];
    position[i] = sizes[classOf[i]]++;
  }
  const storage = new Int32Array(chain.size);
  let used = 0;
  const members = sizes.map((size) => {
    used += size;
    return storage.subarray(used - size, used);
  });
  for (let i = 0; i < chain.size; i++) if (classOf[i] !== TRANSIENT) members[classOf[i]][position[i]] = i;
  return { members, classOf, position };
}
