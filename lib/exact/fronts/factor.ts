/**
 * Multifrontal elimination without subtraction. Each front gathers its pivots' edges and what earlier fronts left, the
 * kernel eliminates the pivots, and the remainder waits on a stack for a later front.
 *
 * See Liu, "The multifrontal method for sparse matrix solution: theory and practice", SIAM Review 34 (1992), and
 * Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov chains", Operations
 * Research 33 (1985).
 */
import type { Chain } from "../chains/chain.ts";
import type { Work } from "../work.ts";
import { operationsFor, type Plan } from "./plan.ts";
import { claimWorkspace, type Kernel, PANEL, type Places, placesFor, releaseWorkspace } from "./workspace.ts";

const OPERATIONS_BETWEEN_PAUSES = 5e7;

/** The edges into pivots from nodes of the border, by front: from `offsets[f]` up to `offsets[f + 1]`. */
interface BorderEdges {
  readonly offsets: Int32Array;
  readonly edge: Int32Array;
  readonly source: Int32Array;
}

function borderEdges({ size, offsets, target }: Chain, { frontOf, pivots }: Plan): BorderEdges {
  const starts = new Int32Array(pivots.length + 1);
  for (let i = 0; i < size; i++) {
    for (let e = offsets[i]; e < offsets[i + 1]; e++) if (frontOf[target[e]] < frontOf[i]) starts[frontOf[target[e]]]++;
  }
  for (let front = 0; front < pivots.length; front++) starts[front + 1] += starts[front];
  const edge = new Int32Array(starts[pivots.length]);
  const source = new Int32Array(edge.length);
  for (let i = 0; i < size; i++) {
    for (let e = offsets[i]; e < offsets[i + 1]; e++) {
      if (frontOf[target[e]] >= frontOf[i]) continue;
      const place = --starts[frontOf[target[e]]];
      edge[place] = e;
      source[place] = i;
    }
  }
  return { offsets: starts, edge, source };
}

class Eliminator {
  readonly #chain: Chain;
  readonly #reward: Float64Array | undefined;
  readonly #plan: Plan;
  readonly #kernel: Kernel;
  readonly #places: Places;
  readonly #doubles: Float64Array;
  readonly #indices: Int32Array;
  readonly #borderEdges: BorderEdges;
  /** By node: its row and column in the open front. */
  readonly #indexOf: Int32Array;
  /** The fronts whose remainders wait. */
  readonly #waiting: number[] = [];
  #front = 0;
  #pivot = 0;
  #remaindersEnd: number;
  factorEnd: number;
  operations = 0;

  constructor(chain: Chain, reward: Float64Array | undefined, plan: Plan, kernel: Kernel, buffer: ArrayBufferLike) {
    this.#chain = chain;
    this.#reward = reward;
    this.#plan = plan;
    this.#kernel = kernel;
    this.#places = placesFor(plan);
    this.#doubles = new Float64Array(buffer);
    this.#indices = new Int32Array(buffer, 8 * this.#places.indices, plan.widest + 2);
    this.#borderEdges = borderEdges(chain, plan);
    this.#indexOf = new Int32Array(chain.size);
    this.#remaindersEnd = this.#places.remainders;
    this.factorEnd = this.#places.factor;
  }

  #open(front: number, size: number): void {
    const { offsets, target, weight, leak } = this.#chain;
    const { nodes, pivots, frontOf } = this.#plan;
    const doubles = this.#doubles;
    const indexOf = this.#indexOf;
    const first = this.#plan.offsets[front];
    const matrix = this.#places.front;
    const columns = this.#kernel.openFront(matrix, size);
    for (let k = 0; k < size; k++) indexOf[nodes[first + k]] = k;
    for (let k = 0, row = matrix; k < pivots[front]; k++, row += columns) {
      const node = nodes[first + k];
      for (let e = offsets[node]; e < offsets[node + 1]; e++) {
        if (frontOf[target[e]] >= front) doubles[row + indexOf[target[e]]] = weight[e];
      }
      doubles[row + size] = leak[node];
      if (this.#reward) doubles[row + size + 1] = this.#reward[node];
    }
    const { offsets: starts, edge, source } = this.#borderEdges;
    for (let k = starts[front]; k < starts[front + 1]; k++) {
      doubles[matrix + indexOf[source[k]] * columns + indexOf[target[edge[k]]]] = weight[edge[k]];
    }
    for (let k = 0; k < this.#plan.children[front]; k++) this.#takeRemainder(size);
  }

  #takeRemainder(size: number): void {
    const { offsets, nodes, pivots } = this.#plan;
    const indices = this.#indices;
    const child = this.#waiting.pop()!;
    const border = offsets[child] + pivots[child];
    const count = offsets[child + 1] - border;
    for (let k = 0; k < count; k++) indices[k] = this.#indexOf[nodes[border + k]];
    indices[count] = size;
    indices[count + 1] = size + 1;
    this.#remaindersEnd -= count * (count + 2);
    this.#kernel.addRemainder(this.#remaindersEnd, count, this.#places.indices);
  }

  #close(front: number, pivots: number): void {
    const kernel = this.#kernel;
    this.factorEnd = this.#reward
      ? kernel.keepOutflows(this.factorEnd, pivots)
      : kernel.keepInflows(this.factorEnd, pivots);
    this.#remaindersEnd = kernel.keepRemainder(this.#remaindersEnd, pivots);
    this.#waiting.push(front);
  }

  /** Eliminates for a while, and returns whether there is more to do. */
  advance(): boolean {
    const { offsets, pivots } = this.#plan;
    const pause = this.operations + OPERATIONS_BETWEEN_PAUSES;
    while (this.#front < pivots.length && this.operations < pause) {
      const front = this.#front;
      const size = offsets[front + 1] - offsets[front];
      const first = this.#pivot;
      const end = Math.min(first + PANEL, pivots[front]);
      if (first === 0) this.#open(front, size);
      this.#kernel.eliminate(first, end);
      this.operations += operationsFor(size - first, end - first);
      this.#pivot = end;
      if (end < pivots[front]) continue;
      this.#close(front, end);
      this.#front++;
      this.#pivot = 0;
    }
    return this.#front < pivots.length;
  }
}

/**
 * Eliminates every node, and returns what `use` makes of the factor and of the number of sinks: nodes that had next to
 * no outflow left. With a `reward` the factor holds the pivots' outflows, and without one their inflows, as dense.as
 * lays them out. A solve needs only one of the two, which halves the memory.
 */
export function* withFactor<T>(
  chain: Chain,
  reward: Float64Array | undefined,
  plan: Plan,
  use: (factor: Float64Array, sinks: number) => T,
): Work<T> {
  const places = placesFor(plan);
  const workspace = claimWorkspace(places.end);
  const { kernel, memory: { buffer } } = workspace;
  const eliminator = new Eliminator(chain, reward, plan, kernel, buffer);
  do yield { task: "Eliminating", fraction: eliminator.operations / plan.operations }; while (eliminator.advance());
  const result = use(new Float64Array(buffer).subarray(places.factor, eliminator.factorEnd), kernel.sinks.value);
  releaseWorkspace(workspace);
  return result;
}
