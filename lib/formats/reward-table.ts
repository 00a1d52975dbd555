/** Rewards by the labels of states and actions, matched to a model's. */
import { describe } from "../support/errors.ts";
import { Finder } from "./finder.ts";
import { fault, type Rewards, Tally } from "./reading.ts";

/** A Map holds no more. */
const MOST_ENTRIES = 2 ** 24 - 1;

/** A label, a place in the order, or undefined for any. */
type Label = string | number | undefined;

/** One reward, for all the transitions that it matches. */
export interface RewardEntry {
  readonly state?: Label;
  readonly action?: Label;
  readonly next?: Label;
  readonly value: number;
}

function indexOf(label: Label, finder: Finder, kind: string): number {
  if (label === undefined) return -1;
  const index = typeof label === "number" ? finder.atPlace(label) : finder.find(label);
  if (index >= 0) return index;
  throw fault(`a reward is given for ${describe(label)}, expected ${finder.expected(kind)}`);
}

/** The rewards that `entriesFor` lists. Where several match, the one that names most wins; where none does, 0. */
export function rewardsByLabel(
  entriesFor: (states: Finder, actions: Finder) => RewardEntry[],
  isCost: boolean,
): Rewards {
  return {
    isCost,
    lookupFor(model, reading) {
      const states = new Finder(model.states, model.stateNames);
      const actions = new Finder(model.actions, model.actionNames);
      const entries = entriesFor(states, actions);
      if (entries.length === 0) throw fault("no reward is given");
      if (entries.length > MOST_ENTRIES) throw fault(`there are more than the limit of ${MOST_ENTRIES} rewards`);
      const keyOf = (s: number, a: number, next: number): number =>
        ((s + 1) * (model.actions + 1) + a + 1) * (model.states + 1) + next + 1;
      const textOf = ({ state, action, next }: RewardEntry): string =>
        `(${[state, action, next].filter((label) => label !== undefined).join(", ")})`;
      const byKey = new Map<number, RewardEntry>();
      // Each kind of entry, with bits for a next state, a state and an action.
      const kinds = new Set<number>();
      for (const entry of entries) {
        const s = indexOf(entry.state, states, "a state");
        const a = indexOf(entry.action, actions, "an action");
        const next = indexOf(entry.next, states, "a state");
        const twin = byKey.get(keyOf(s, a, next));
        if (twin && twin.value !== entry.value) {
          throw fault(`the reward of ${textOf(entry)} is given twice, as ${twin.value} and ${entry.value}`);
        }
        byKey.set(keyOf(s, a, next), entry);
        kinds.add(4 * Number(next >= 0) + 2 * Number(s >= 0) + Number(a >= 0));
      }
      const order = [7, 6, 5, 3, 4, 2, 1, 0].filter((kind) => kinds.has(kind));
      const idle = new Set(byKey.values());
      const missing = new Tally();
      let latest = -1;
      return {
        at(s, a, next): number {
          for (const kind of order) {
            const entry = byKey.get(keyOf(kind & 2 ? s : -1, kind & 1 ? a : -1, kind & 4 ? next : -1));
            if (!entry) continue;
            idle.delete(entry);
            return entry.value;
          }
          if (next >= 0 && keyOf(s, a, -1) > latest) {
            latest = keyOf(s, a, -1);
            missing.add(() => `(state ${states.nameOf(s)}, action ${actions.nameOf(a)})`);
          }
          return 0;
        },
        finish(): void {
          const unused = new Tally();
          for (const entry of idle) {
            if (Number.isFinite(entry.value) && entry.value !== 0) unused.add(() => textOf(entry));
          }
          missing.report(reading, "a reward that is not given is 0, as for outcomes of ");
          unused.report(reading, "these rewards match no transition, and are not used: ");
        },
      };
    },
  };
}
