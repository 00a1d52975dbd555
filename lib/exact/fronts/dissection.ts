/**
 * An order of elimination that causes little fill: cut the graph in two by a small separator, order each side in the
 * same way, and put the separator last. A separator is one level of a breadth-first search from a far end.
 *
 * See George and Liu, "An automatic nested dissection algorithm for irregular finite element problems", SIAM Journal on
 * Numerical Analysis 15 (1978).
 */
import type { Work } from "../work.ts";
import type { Graph } from "./graph.ts";

/** A part of at most this many nodes is not cut further. */
const LEAF = 12;
/** A node with this many times the mean number of neighbours is a hub. It would make every search shallow. */
const HUB_DEGREE = 20;
/** Each side of a separator should get at least this share of the nodes. */
const BALANCE = 0.25;
/** A cut leaves each side's last node at a far end, more or less. A larger part than this is searched for a better one. */
const SEARCH_TWICE = 2 ** 14;
const NODES_BETWEEN_PAUSES = 2 ** 17;
/** The mark of a node that no search may enter any more. */
const PLACED = 2 ** 31 - 1;

/** Groups of nodes, each a separator or a leaf, in the order of their elimination. */
export interface Dissection {
  readonly order: Int32Array;
  /** Where each group starts in the order, and where the last one ends. */
  readonly starts: Int32Array;
  /** By group: where the part that it completes starts in the order. */
  readonly partStarts: Int32Array;
}

class Dissector {
  readonly #graph: Graph;
  readonly #order: Int32Array;
  /** By node: the last search that met it. Parts touch only placed nodes, so a search keeps to its own part. */
  readonly #met: Int32Array;
  /** The nodes that the last search met, and where each of its levels starts among them. */
  readonly #queue: Int32Array;
  readonly #levelStarts: Int32Array;
  #levels = 0;
  #searches = 0;
  /** The parts that wait to be cut, each as its start and its end in the order. The last part is on top. */
  readonly #parts: number[] = [];
  /** The groups, last first. */
  readonly #starts: number[];
  readonly #partStarts: number[] = [];

  constructor(graph: Graph) {
    const { size, offsets, neighbours } = graph;
    this.#graph = graph;
    this.#order = new Int32Array(size);
    this.#met = new Int32Array(size);
    this.#queue = new Int32Array(size);
    this.#levelStarts = new Int32Array(size + 1);
    this.#starts = [size];
    const hubDegree = HUB_DEGREE * neighbours.length / size;
    let plain = 0;
    let firstHub = size;
    for (let i = 0; i < size; i++) this.#order[offsets[i + 1] - offsets[i] > hubDegree ? --firstHub : plain++] = i;
    if (firstHub < size) this.#place(0, firstHub, size);
    this.#parts.push(0, plain);
  }

  /** Makes the nodes from `start` up to `end` a group. */
  #place(partStart: number, start: number, end: number): void {
    for (let k = start; k < end; k++) this.#met[this.#order[k]] = PLACED;
    this.#starts.push(start);
    this.#partStarts.push(partStart);
  }

  /** Queues what can be reached from `root`, from place `first` of the queue on. Returns where that ends. */
  #search(root: number, first: number): number {
    const { offsets, neighbours } = this.#graph;
    const met = this.#met;
    const queue = this.#queue;
    const search = ++this.#searches;
    let levels = 0;
    let tail = first;
    met[root] = search;
    queue[tail++] = root;
    for (let head = first; head < tail;) {
      this.#levelStarts[levels++] = head;
      for (const levelEnd = tail; head < levelEnd; head++) {
        const node = queue[head];
        for (let e = offsets[node], end = offsets[node + 1]; e < end; e++) {
          const next = neighbours[e];
          if (met[next] >= search) continue;
          met[next] = search;
          queue[tail++] = next;
        }
      }
    }
    this.#levelStarts[levels] = tail;
    this.#levels = levels;
    return tail;
  }

  /** Makes a part of each connected piece, given that the last search found the one up to `reached`. */
  #separatePieces(start: number, reached: number, end: number): void {
    const firstSearch = this.#searches;
    this.#parts.push(start, reached);
    for (let k = start, tail = reached; tail < end; k++) {
      if (this.#met[this.#order[k]] >= firstSearch) continue;
      const pieceStart = tail;
      tail = this.#search(this.#order[k], tail);
      this.#parts.push(pieceStart, tail);
    }
    this.#order.set(this.#queue.subarray(start, end), start);
  }

  /** The level that is smallest for the sides that it leaves. The middle one counts as balanced in any case. */
  #bestLevel(start: number, end: number): number {
    const starts = this.#levelStarts;
    let best = 0;
    let least = Infinity;
    for (let level = 1; level < this.#levels; level++) {
      const before = starts[level] - start;
      const after = end - starts[level + 1];
      if (Math.max(before, after) > (1 - BALANCE) * (end - start)) continue;
      const cost = (starts[level + 1] - starts[level]) / ((before + 1) * (after + 1));
      if (cost >= least) continue;
      least = cost;
      best = level;
    }
    return best;
  }

  /** Orders a part as the levels before the separator, those after it, and the separator. */
  #cut(start: number, end: number): void {
    const order = this.#order;
    const queue = this.#queue;
    const level = this.#bestLevel(start, end);
    const from = this.#levelStarts[level];
    const to = this.#levelStarts[level + 1];
    const separator = end - (to - from);
    for (let k = start; k < from; k++) order[k] = queue[k];
    for (let k = to; k < end; k++) order[from + k - to] = queue[k];
    for (let k = from; k < to; k++) order[separator + k - from] = queue[k];
    this.#place(start, separator, end);
    this.#parts.push(start, from, from, separator);
  }

  /** Cuts parts for a while, and returns the number of nodes that have no group yet. */
  advance(): number {
    for (let searched = 0; searched < NODES_BETWEEN_PAUSES && this.#parts.length > 0;) {
      const end = this.#parts.pop()!;
      const start = this.#parts.pop()!;
      searched += end - start;
      if (end - start <= LEAF) {
        if (end > start) this.#place(start, start, end);
        continue;
      }
      const reached = this.#search(this.#order[end - 1], start);
      if (reached < end) this.#separatePieces(start, reached, end);
      else {
        if (end - start > SEARCH_TWICE) this.#search(this.#queue[end - 1], start);
        this.#cut(start, end);
      }
    }
    return this.#starts.at(-1)!;
  }

  result(): Dissection {
    const inOrder = (lastFirst: number[]): Int32Array => new Int32Array(lastFirst).reverse();
    return { order: this.#order, starts: inOrder(this.#starts), partStarts: inOrder(this.#partStarts) };
  }
}

export function* dissect(graph: Graph): Work<Dissection> {
  const dissector = new Dissector(graph);
  for (let left = graph.size; left > 0; left = dissector.advance()) {
    yield { task: "Ordering the states", fraction: 1 - left / graph.size };
  }
  return dissector.result();
}
