import { describe, wrongShape } from "../../support/errors.ts";
import type { Controller } from "../controller.ts";
import { ControllerLoop } from "../controller-loop.ts";
import type { AgentDefinition } from "./definition.ts";

type Settings = { readonly controller: Controller };

/** A whole learner of the user's. */
export const controller: AgentDefinition<Partial<Settings>, Settings> = {
  label: "Controller",
  chosenBy: "controller",
  runsUserCode: true,
  resolve({ controller }, { learning, failure }): Settings {
    const needed = learning.policy ? ["learn", "values"] as const : ["act", "learn", "values"] as const;
    const missing = needed.filter((name) => typeof controller?.[name] !== "function");
    if (controller && missing.length === 0) return { controller };
    throw wrongShape(
      `${failure}: the controller is ${describe(controller)}, which has no method ${missing.join(" or ")}`,
    );
  },
  start: (setup, start) => new ControllerLoop(setup, start),
};
