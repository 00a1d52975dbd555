/** Turns what a reader found into a model, with all that the file and the options say beside the transitions. */
import { buildWithRoom } from "../mdp/build.ts";
import { END, type Mdp } from "../mdp/mdp.ts";
import { withTerminalStates } from "../mdp/terminal.ts";
import { describe } from "../support/errors.ts";
import { isRecord } from "../support/options.ts";
import { Finder, labelText } from "./finder.ts";
import { type Found, type Keyed, requireModelSize } from "./found.ts";
import { PairReader, type PairRules } from "./pairs.ts";
import { attempt, fault, type Names, type Reading } from "./reading.ts";
import { allowedPairs, startInFile, terminalByKey, terminalByOption } from "./selections.ts";

/** The names that the reader found, or else those under the key `states` or `actions`, if they fit. */
function namesOf(
  kind: "state" | "action",
  count: number,
  own: Names | undefined,
  list: Keyed | undefined,
  reading: Reading,
): Names | undefined {
  if (own && own.length !== count) throw fault(`${kind}Names has ${own.length} entries, expected ${count}`);
  if (!list) return own;
  const entries = [list.value].flat();
  const names = entries.map(labelText);
  const isCount = entries.length === 1 && entries[0] === count;
  const fits = names.length === count && new Set(names).size === count && !entries.some(isRecord);
  if (isCount || (fits && names.every((name, index) => name === (own?.at(index) ?? String(index))))) return own;
  if (fits && !own) return names;
  const cause = fits
    ? `the ${kind}s have other names`
    : `it is ${describe(list.value)}, and there are ${count} ${kind}s`;
  reading.notice(`the key ${list.key} is not used: ${cause}`);
  return own;
}

/** Puts the keys `states` and `actions` to use. The latter may list each state's actions. */
function withNames(found: Found, reading: Reading): Found {
  const { states, actions, stateList, actionList } = found;
  const value = actionList?.value;
  const lists = isRecord(value) ? Object.values(value) : [value].flat();
  const isByState = !found.mask && /actions$/i.test(actionList?.key ?? "") && lists.every(Array.isArray) &&
    (isRecord(value) || (lists.length === states && states !== actions));
  const stateNames = namesOf("state", states, found.stateNames, stateList, reading);
  const actionNames = namesOf("action", actions, found.actionNames, isByState ? undefined : actionList, reading);
  const areStates = (labels: string[]): boolean => {
    const finder = new Finder(states, stateNames);
    return labels.every((label) => finder.find(label) >= 0);
  };
  const isMask = isByState && (!isRecord(value) || areStates(Object.keys(value)));
  if (isByState && !isMask) reading.notice(`the key ${actionList!.key} is not used`);
  return { ...found, stateNames, actionNames, mask: isMask ? actionList : found.mask };
}

function rewardRules(found: Found, reading: Reading): Pick<PairRules, "lookup" | "negates"> {
  const rewards = reading.rewards ?? (found.hasRewards ? undefined : found.rewards);
  if (reading.rewards && (found.hasRewards || found.rewards)) {
    reading.notice("its own rewards are not used, as the reward file replaces them");
  } else if (found.hasRewards && found.rewards) {
    reading.notice("its table of rewards is not used, as the transitions have rewards of their own");
  } else if (!found.hasRewards && !rewards) {
    reading.notice("it has no rewards, so all are 0; rewardFile (--reward-file) reads them from a second file");
  }
  const isCost = rewards ? rewards.isCost : found.isCost === true;
  if (isCost && found.sense === "maximise" && !reading.rewards) {
    throw fault("it has costs, but its objective is to maximise; if so, read them as rewards (--rename cost=reward)");
  }
  if (isCost) reading.notice("each reward is minus the cost that the file gives");
  else if (found.sense === "minimise") reading.notice("its objective is to minimise, so each reward was negated");
  return { lookup: rewards?.lookupFor(found, reading), negates: isCost || found.sense === "minimise" };
}

/** A key such as `mask` or `done` may be about something else, so only an `unmistakable` one must fit. */
function ifItFits<T>({ key }: Keyed, unmistakable: RegExp, read: () => T, reading: Reading): T | undefined {
  const tried = attempt(read, reading);
  if (!tried.error) return tried.result;
  if (unmistakable.test(key)) throw tried.error;
  reading.notice(`the key ${key} is not used: ${tried.error.message}`);
}

function terminalStates(found: Found, states: Finder, reading: Reading): number[] {
  const { terminal } = found;
  if (!reading.terminal) {
    return terminal && ifItFits(terminal, /terminal/i, () => terminalByKey(terminal, states, reading), reading) || [];
  }
  if (terminal) reading.notice(`the key ${terminal.key} is not used, as the option terminal replaces it`);
  return terminalByOption(reading.terminal, new Finder(found.states, found.stateNames));
}

function maskOf(mask: Keyed, states: Finder, actions: Finder, reading: Reading): Uint8Array | undefined {
  return ifItFits(mask, /action/i, () => allowedPairs(mask, states, actions), reading);
}

function listOf(names: Names): string[] {
  return Array.from({ length: names.length }, (_, index) => names.at(index)!);
}

/** Builds the model. */
export function assemble(given: Found, reading: Reading): Mdp {
  requireModelSize(given.states, given.actions);
  const found = withNames(given, reading);
  const { states, actions, stateNames, actionNames, scatter, rewardVariance, criterion, firstIndex } = found;
  const stateFinder = new Finder(states, stateNames, firstIndex);
  const terminal = terminalStates(found, stateFinder, reading);
  const allowed = found.mask && maskOf(found.mask, stateFinder, new Finder(actions, actionNames, firstIndex), reading);
  const initial = found.initial === undefined ? 0 : startInFile(found.initial, stateFinder, reading);
  const pairs = new PairReader(
    found,
    { ...rewardRules(found, reading), allowed, terminal: new Set(terminal) },
    reading,
  );
  const outcomes: PairReader["outcomes"] = (state, action, add) => {
    pairs.outcomes(state, action, add);
    // The builder may yet copy its arrays to trim them, and the rows should not add to that peak.
    if (state === states - 1 && action === actions - 1) found.release?.();
  };
  const definition = { states, actions, initial, scatter, rewardVariance, outcomes };
  const built = buildWithRoom(definition, found.capacity ?? 0);
  pairs.finish();
  const mdp = terminal.length > 0 ? withTerminalStates(built, terminal) : built;
  if (firstIndex === 1 && typeof found.initial === "number" && !stateNames) {
    reading.notice(`the start, ${found.initial}, was counted from 1, as in MATLAB`);
  }
  if (reading.needsStart && found.initial === undefined && states > 1 && (found.lacksStart || mdp.next.includes(END))) {
    const first = stateNames?.at(0) ?? 0;
    const isFinal = mdp.next.subarray(0, mdp.offsets[actions]).every((next) => next === END);
    const where = `state ${first}${isFinal ? ", where they end at once" : ""}`;
    reading.notice(`it gives no start, so episodes start in ${where}; the option initial (--initial) sets another`);
  }
  // Names become strings last, when the memory of the rows is free.
  return Object.assign(mdp, {
    ...stateNames && { stateNames: listOf(stateNames) },
    ...actionNames && { actionNames: listOf(actionNames) },
    ...criterion && { criterion },
  });
}
