/** What the table of agents holds. */
import type { Space } from "../../mdp/simulator.ts";
import type { Policy } from "../../mdp/policy.ts";
import type { LearningSettings, Loop, LoopSetup, Start } from "../loop.ts";

/** What an agent's options are checked against. */
export interface Situation {
  /** S, or the number of atomic cells. */
  readonly states: number;
  readonly actions: number;
  readonly space: Space;
  readonly isModel: boolean;
  readonly learning: LearningSettings;
  /** Opens any message. */
  readonly failure: string;
}

/** Learning settings that an agent brings, in place of the paper's. The user's options take precedence. */
export type OwnDefaults = (
  options: { readonly plannedSteps: number; readonly policy?: Policy; readonly cells?: number },
) => Partial<LearningSettings>;

export interface AgentDefinition<Options = never, Settings = unknown> {
  /** Its name in tables and legends. */
  readonly label: string;
  /** Its colour in plots. Without one it gets a spare colour. */
  readonly color?: string;
  /** An option that only this agent takes, and which therefore chooses it. */
  readonly chosenBy?: "partition" | "basis" | "controller";
  /** Whether it runs the user's code, which is then kept from `Math.random`. */
  readonly runsUserCode?: boolean;
  readonly defaults?: OwnDefaults;
  /** For an agent that stands for another, which runs in its place. That one's `defaults` come before its own. */
  pick?(cells: number | undefined, space: Space, actions: number): { agent: string; cells?: number; reason: string };
  /** Its own settings, with defaults filled in. `cells` counts its weights for one action, if they are in the open. */
  resolve(options: Options, situation: Situation): Settings & { readonly cells?: number };
  start(setup: LoopSetup<Settings>, start: Start): Loop;
}
