/** The module's own JSON format: the sparse arrays of a model as they are, so that nothing is lost. */
import { requireLength } from "../../mdp/distribution.ts";
import { END, type Mdp, SCATTER } from "../../mdp/mdp.ts";
import { describe } from "../../support/errors.ts";
import * as check from "../../support/options.ts";
import { v } from "../../support/options.ts";
import { type Found, requireModelSize } from "../found.ts";
import { fault } from "../reading.ts";

/** The value of the `format` key. */
export const NATIVE = "pasa-mdp";
/** Version 2 added the criterion. A model without one is still written as version 1, for older readers. */
const VERSION = 2;
// Reading drops this prefix from messages in favour of the file's name.
const FAILURE = "Cannot build the MDP";

const names = v.optional(v.array(v.string("a string"), "an array of strings"));
const entries = {
  format: v.unknown(),
  version: check.wholeNumber(1),
  states: check.wholeNumber(1),
  actions: check.wholeNumber(1),
  offsets: check.numberList,
  next: check.numberList,
  probability: check.numberList,
  reward: v.optional(check.numberList),
  outcomeReward: v.optional(check.numberList),
  rewardVariance: v.optional(check.numberList),
  initial: check.numberList,
  scatter: v.optional(check.numberList),
  stateNames: names,
  actionNames: names,
  criterion: v.optional(v.strictObject({
    gamma: v.optional(check.probability),
    horizon: v.optional(check.wholeNumber(1)),
    average: v.optional(check.flag),
  })),
};

/** Reads a document in this format. */
export function findInNative(document: Record<string, unknown>): Found {
  if (Number(document.version) > VERSION) {
    throw fault(`its format has version ${describe(document.version)}, newer than ${VERSION}; update the module`);
  }
  const { format: _, version: __, offsets, next, probability, reward, outcomeReward, ...rest } = check
    .parseOptions(entries, document, FAILURE);
  const pairs = rest.states * rest.actions;
  requireModelSize(rest.states, rest.actions);
  requireLength(offsets, pairs + 1, "offsets", FAILURE);
  requireLength(probability, next.length, "probability", FAILURE);
  if (outcomeReward) requireLength(outcomeReward, next.length, "outcomeReward", FAILURE);
  else requireLength(reward, pairs, "reward", FAILURE);
  const isRising = Array.from(offsets).every((offset, i) =>
    Number.isInteger(offset) && offset >= (offsets[i - 1] ?? 0)
  );
  if (!isRising || offsets[0] !== 0 || offsets[pairs] !== next.length) {
    throw fault(`its offsets are ${describe(offsets)}, expected whole numbers that rise from 0 to ${next.length}`);
  }
  return {
    ...rest,
    hasRewards: true,
    outcomes(s, a, add): void {
      const pair = s * rest.actions + a;
      for (let o = offsets[pair]; o < offsets[pair + 1]; o++) {
        const target = next[o] === END ? "end" : next[o] === SCATTER ? "scatter" : next[o];
        add(target, probability[o], outcomeReward ? outcomeReward[o] : reward![pair]);
      }
    },
  };
}

/** A model in this format. */
export function formatNative(mdp: Mdp): string {
  const all: Record<string, unknown> = { ...mdp, format: NATIVE, version: mdp.criterion ? VERSION : 1 };
  if (mdp.outcomeReward) delete all.reward;
  const plain = (value: unknown): unknown => check.isList(value) ? Array.from(value) : value;
  const keys = Object.keys(entries).filter((key) => all[key] !== undefined);
  return `{\n${keys.map((key) => `  "${key}": ${JSON.stringify(plain(all[key]))}`).join(",\n")}\n}\n`;
}
