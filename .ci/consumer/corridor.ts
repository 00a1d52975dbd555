import type { Simulator } from "@pasa/pasa";

/** A corridor of 64 states that pays at its far end. */
export default function corridor(): Simulator {
  let state = 0;
  return {
    actions: 2,
    space: { states: 64 },
    reset(random) {
      state = random.below(63);
      return state;
    },
    step(action) {
      state = Math.max(0, state + 2 * action - 1);
      return { observation: state, reward: state === 63 ? 1 : 0, terminated: state === 63, truncated: false };
    },
  };
}
