/** The four of the paper's problems on which learners are timed. */
import { garnet, gridworld, logistics, type Mdp } from "../../mod.ts";

export interface PaperProblem {
  /** Its experiment in `published.json`. */
  id: string;
  name: string;
  cells: number;
  draw: (seed: number) => Mdp;
}

export const PROBLEMS: readonly PaperProblem[] = [
  { id: "garnet-250-30", name: "GARNET S=250", cells: 70, draw: (seed) => garnet({ states: 250, zeta: 30, seed }) },
  { id: "garnet-8000-3", name: "GARNET S=8000", cells: 380, draw: (seed) => garnet({ states: 8000, zeta: 3, seed }) },
  { id: "gridworld-24", name: "Gridworld", cells: 140, draw: (seed) => gridworld({ seed }) },
  { id: "logistics", name: "logistics", cells: 140, draw: (seed) => logistics({ seed }) },
];
