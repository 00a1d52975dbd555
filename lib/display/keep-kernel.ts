/**
 * Keeps a notebook's kernel alive on Stop. Jupyter sends SIGINT, which ends a kernel that has no listener at that
 * moment: when it is idle, or scoring between two calls of `train`.
 */
import { inNotebook } from "./output.ts";

if (inNotebook()) Deno.addSignalListener("SIGINT", () => {});
