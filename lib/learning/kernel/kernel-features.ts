/** Any basis for the kernel's general loop. `features.as` describes the tables. */
import { ActiveFeatures } from "../../features/active-features.ts";
import type { Basis } from "../../features/basis.ts";
import { Forest } from "../../features/forest/forest.ts";
import { type Tilings, tilingsOf } from "../../features/tile-coding.ts";
import { spaceOf } from "../../mdp/problem.ts";
import type { Observation } from "../../mdp/simulator.ts";
import { WEAKEST } from "../cells/traces.ts";
import type { SavedTraces } from "../linear/feature-traces.ts";
import { firstLinearWeights, type LinearSetup, LinearWeights, type Visit } from "../linear/linear-weights.ts";
import { LEARNING_FAILURE, type Start } from "../loop.ts";
import { firstCounts } from "../visit-steps.ts";
import { SimulatorWorld } from "../world.ts";
import type { EstimatePlan, KernelEstimate } from "./general-loop.ts";
import { type Host, type Kernel, setVariables } from "./instance.ts";
import { KernelTraces, lifetimeOf, TRACE_KINDS, traceArrays } from "./kernel-traces.ts";

/** The kernel's numbers for the kinds of basis. */
const [TILES, FOREST, ANY_BASIS] = [2, 3, 4];
/** The kernel goes down this many trees at once. */
const AT_ONCE = 4;
const NODE_BYTES = 16;

const padded = (count: number): number => AT_ONCE * Math.ceil(count / AT_ONCE);

function tileTable({ tiles, lengths, shifts }: Tilings): Float64Array {
  const pairs = Array.from(
    { length: Math.ceil(shifts.length / 2) },
    (_, i) => [shifts[2 * i], shifts[2 * i + 1] ?? shifts[0]],
  );
  return Float64Array.from(
    pairs.flatMap(([one, other]) => tiles.flatMap((count, axis) => [one[axis], other[axis], count, lengths[axis]])),
  );
}

/** How the kernel comes by a basis's features, and the most that are active. */
function finderOf(basis: Basis) {
  const tilings = tilingsOf(basis);
  if (tilings) return { kind: TILES, cube: tilings.cube, count: tilings.shifts.length, tilings };
  if (basis instanceof Forest) return { kind: FOREST, cube: basis.cube, count: basis.trees.length, forest: basis };
  return { kind: ANY_BASIS, count: basis.size };
}

type Finder = ReturnType<typeof finderOf>;

function arraysFor(setup: LinearSetup, { kind, cube, count, tilings }: Finder, saved?: Start["saved"]) {
  const { settings } = setup;
  const theta = firstLinearWeights(setup, saved);
  const nodes = 2 * settings.basis.size;
  return {
    theta,
    counts: firstCounts(settings, theta.length, saved?.knowledge),
    nextIndices: new Int32Array(count),
    activeIndices: new Int32Array(count),
    report: new Float64Array(2),
    ...kind === ANY_BASIS && { nextValues: new Float64Array(count), activeValues: new Float64Array(count) },
    ...cube && { point: new Float64Array(cube.axes) },
    ...tilings && { tileTable: tileTable(tilings) },
    ...kind === FOREST &&
      { roots: new Int32Array(padded(count)), nodes: new Float64Array(2 * nodes), leafFeatures: new Int32Array(nodes) },
    ...settings.lambda > 0 && traceArrays(theta.length, count * lifetimeOf(settings)!),
  };
}

type Arrays = ReturnType<typeof arraysFor>;

const boxOf = (space: object = {}): string => JSON.stringify(space, ["low", "high"]);

export function planFeatures(setup: LinearSetup, saved?: Start["saved"]): EstimatePlan<Arrays> {
  const { basis, lambda, traces } = setup.settings;
  const finder = finderOf(basis);
  return {
    arrays: arraysFor(setup, finder, saved),
    needsObservations: boxOf(finder.cube?.space) !== boxOf(spaceOf(setup.world.problem)),
    constants: {
      estimateKind: finder.kind,
      traceKind: lambda > 0 ? TRACE_KINDS[traces] : 0,
      isWatched: Boolean(basis.observe || basis.adapt),
      axes: finder.cube?.axes,
    },
    build: (arrays) => new KernelFeatures(setup, finder, arrays, saved),
  };
}

class KernelFeatures extends LinearWeights implements KernelEstimate {
  readonly stride: number;
  readonly host: Partial<Host>;
  #kernel!: Kernel;
  #traces?: KernelTraces;
  /** The one to be updated, kept only if the basis observes or adapts; and the one that a user's basis last read. */
  #observation: Observation = 0;
  #nextObservation: Observation = 0;
  /** Stands in for the world's observation while traces are rebuilt. */
  #replayed?: Observation;

  constructor(
    setup: LinearSetup,
    private readonly finder: Finder,
    private readonly arrays: Arrays,
    private readonly saved?: Start["saved"],
  ) {
    super(setup, arrays.theta, arrays.counts);
    this.stride = finder.kind === ANY_BASIS ? LinearWeights.STRIDE : 4 * LinearWeights.STRIDE;
    this.host = {
      look: finder.cube ? this.#placer() : this.#reader(),
      observe: (action, cleared) => this.#observe(action, cleared),
      check: (error, reward, gain) => {
        this.divergence.check(error, reward, gain);
        this.#writeLimits();
      },
    };
  }

  begin(kernel: Kernel, state: number): void {
    const { settings } = this.setup;
    this.#kernel = kernel;
    if (settings.lambda > 0) this.#traces = new KernelTraces(kernel, settings, this.theta.length);
    if (this.saved) this.restore(this.saved);
    if (this.finder.cube) kernel.nextCount.value = this.finder.count;
    this.#writeLimits();
    this.#writeForest();
    this.#standAt(this.setup.world.observationOf(state));
  }

  /** A built-in basis only reads an observation, so it needs no copy. */
  #placer(): Host["look"] {
    const { world } = this.setup;
    const { cube } = this.finder;
    const point = this.arrays.point!;
    const simulated = world instanceof SimulatorWorld ? world : undefined;
    return (state) => {
      cube!.pointOf(this.#replayed ?? simulated?.latest ?? state, point);
      return 0;
    };
  }

  #reader(): Host["look"] {
    const { world } = this.setup;
    const features = new ActiveFeatures(this.basis, LEARNING_FAILURE, this.arrays.nextIndices, this.arrays.nextValues);
    return (state) => {
      this.#nextObservation = this.#replayed ?? world.observationOf(state);
      features.read(this.#nextObservation);
      return features.count;
    };
  }

  #observe(action: number, cleared: number): void {
    const { report, activeIndices } = this.arrays;
    if (this.#traces && this.basis.adapt) this.remember({ observation: this.#observation, action, step: report[0] });
    if (this.finder.forest) this.finder.forest.observeLeaves(activeIndices);
    else this.tellBasis(this.#observation, action, report[1]);
    if (cleared) this.forgetVisits();
    this.#observation = this.finder.forest ? this.setup.world.observationOf(0) : this.#nextObservation;
  }

  /** Makes this the observation to be updated. */
  #standAt(observation: Observation): void {
    this.#replayed = observation;
    this.#kernel.findFeatures(0);
    this.#kernel.takeFeatures();
    this.#replayed = undefined;
    this.#observation = observation;
  }

  #writeLimits(): void {
    const { largestReward, largestGain, largestError } = this.divergence;
    setVariables(this.#kernel, { largestReward, largestGain, largestError });
  }

  #writeForest(): void {
    const { forest } = this.finder;
    if (!forest) return;
    const { nodes, roots, leafFeatures, point } = this.arrays as Required<Arrays>;
    const words = new Int32Array(nodes.buffer, nodes.byteOffset, 2 * nodes.length);
    let first = 0;
    for (const [t, { below, axis, cut, leaves }] of forest.trees.entries()) {
      roots.fill(nodes.byteOffset + NODE_BYTES * first, t);
      for (let node = 0, at = first; node < 2 * leaves - 1; node++, at++) {
        const isLeaf = below[node] < 0;
        nodes[2 * at] = isLeaf ? Infinity : cut[node];
        words[4 * at + 2] = nodes.byteOffset + NODE_BYTES * (first + (isLeaf ? node : below[node]));
        words[4 * at + 3] = point.byteOffset + 8 * axis[node];
        leafFeatures[at] = ~below[node] * forest.trees.length + t;
      }
      first += 2 * leaves - 1;
    }
  }

  protected get observation(): Observation {
    const { world } = this.setup;
    return world.observationOf(this.#kernel.nextPosition.value);
  }

  protected get emptySteps(): number {
    return this.#kernel.emptySteps.value;
  }

  protected retrace(visits: readonly Visit[]): void {
    const current = this.#observation;
    this.#writeForest();
    if (this.#traces) this.#kernel.forgetTraces();
    for (const { observation, action, step } of visits) {
      this.#standAt(observation);
      this.#kernel.moveAlongTraces(action, step, 0);
    }
    this.#standAt(current);
  }

  protected saveTraces(): SavedTraces | undefined {
    const live = this.#traces?.read().filter(({ freshness }) => freshness >= WEAKEST).sort((a, b) => a.slot - b.slot);
    return live && {
      slots: live.map(({ slot }) => slot),
      eligibility: live.map(({ eligibility }) => eligibility),
      freshness: live.map(({ freshness }) => freshness),
    };
  }

  protected restoreTraces({ slots, eligibility, freshness }: SavedTraces): void {
    this.#traces?.write(
      slots.map((slot, i) => ({ slot, eligibility: eligibility[i], freshness: freshness[i], step: 1 })),
    );
  }
}
