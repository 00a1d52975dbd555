// LSTD: sum A = Σ φ(φ − γφ′)ᵀ and b = Σ φr over all steps, and solve Aθ = b. The ridge keeps A invertible.
import { lusolve } from "npm:mathjs@15.3.0";
import { type AgentContext, type Controller, type Observation, tileCoding } from "@pasa/pasa";

export default function ({ tilings = 4, tiles = 7, ridge = 1e-3 }, { space, actions, gamma }: AgentContext): Controller {
  const basis = tileCoding({ space, tilings, tiles });
  const b = new Array(basis.size * actions).fill(0);
  const A = b.map((_, i) => b.with(i, ridge));
  let theta: number[] | undefined;
  function active(observation: Observation, action: number): number[] {
    const indices: number[] = [];
    basis.features(observation, (feature) => indices.push(feature * actions + action));
    return indices;
  }
  return {
    act: (_, random, available) => available[random.below(available.length)],
    learn({ observation, action, reward, next, nextAction, terminated }) {
      const now = active(observation, action);
      const then = terminated ? [] : active(next, nextAction);
      for (const i of now) {
        b[i] += reward;
        for (const j of now) A[i][j] += 1;
        for (const j of then) A[i][j] -= gamma;
      }
      theta = undefined;
    },
    values(observation) {
      theta ??= (lusolve(A, b) as number[][]).flat();
      return Array.from({ length: actions }, (_, a) => active(observation, a).reduce((sum, i) => sum + theta![i], 0));
    },
  };
}
