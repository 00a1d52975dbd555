/**
 * Where a chain spends its time in the long run. It ends up in one recurrent class, so the time average is each
 * class's stationary distribution weighted by the chance of ending there. That holds for periodic classes too.
 */
import { END, type Mdp } from "../../mdp/mdp.ts";
import { wrongValue } from "../../support/errors.ts";
import { normalise } from "../../support/vectors.ts";
import { latticeLike, latticeOf, latticeWithin } from "../fronts/lattice.ts";
import type { Work } from "../work.ts";
import { type Chain, ChainBuilder, restrict } from "./chain.ts";
import { type Classes, TRANSIENT } from "./classes.ts";
import { nodeOf } from "./policy-chain.ts";
import { stationaryOf } from "./stationary.ts";

/** The stationary distribution of one class over its states; passing a hub takes no time. */
export function* classDistribution(mdp: Mdp, chain: Chain, classes: Classes, index: number): Work<Float64Array> {
  const members = classes.members[index];
  if (members.length === 1) return Float64Array.of(1);
  const timed = members.findLastIndex((node) => node < mdp.states) + 1;
  const lattice = latticeWithin(latticeOf(mdp), members);
  const shares = yield* stationaryOf(restrict(chain, members, classes.position), lattice);
  return normalise(shares.subarray(0, timed));
}

/** By class: the chance of ending in it from the start distribution. */
export function* absorption(mdp: Mdp, chain: Chain, { members, classOf }: Classes): Work<Float64Array> {
  const start = nodeOf(END, mdp.states);
  const chances = new Float64Array(members.length);
  if (members.length === 1 || classOf[start] !== TRANSIENT) {
    chances[Math.max(classOf[start], 0)] = 1;
    return chances;
  }
  // Shrink each class to one node that returns to the start. How often each is visited then gives its chance.
  const { offsets, target, weight } = chain;
  const standIn = (node: number): number => classOf[node] === TRANSIENT ? node : members[classOf[node]][0];
  const reached = [start];
  const position = new Int32Array(chain.size).fill(-1);
  position[start] = 0;
  for (const node of reached) {
    if (classOf[node] !== TRANSIENT) continue;
    for (let e = offsets[node]; e < offsets[node + 1]; e++) {
      const next = standIn(target[e]);
      if (position[next] < 0) position[next] = reached.push(next) - 1;
    }
  }
  const ends = reached.filter((node) => classOf[node] !== TRANSIENT);
  if (ends.length === 1) {
    chances[classOf[ends[0]]] = 1;
    return chances;
  }
  const builder = new ChainBuilder(reached.length, target.length);
  for (const node of reached) {
    if (classOf[node] !== TRANSIENT) builder.add(0, 1);
    else for (let e = offsets[node]; e < offsets[node + 1]; e++) builder.add(position[standIn(target[e])], weight[e]);
    builder.endNode();
  }
  const returning = builder.build();
  const visits = yield* stationaryOf(returning, latticeLike(latticeOf(mdp), returning));
  for (const node of ends) chances[classOf[node]] = visits[position[node]];
  if (chances.some((chance) => chance > 1e-280)) return normalise(chances);
  throw wrongValue(
    "Cannot find the long-run distribution: the chain leaves its transient states with a chance below 1e-280, " +
      "too small to tell which recurrent class it ends in",
  );
}
