/** Runs spsolve.py on a model, if some Python here has SciPy. */
import { fileURLToPath } from "node:url";
import type { Mdp } from "../../lib/mdp/mod.ts";

/** What one solver made of a job. */
export interface Outcome {
  /** The value of state 0, or the long-run reward per step. */
  answer: number;
  seconds: number;
  /** The peak memory of its process, with the model. */
  bytes: number | null;
}

function hasSciPy(python: string): boolean {
  try {
    return new Deno.Command(python, { args: ["-c", "import scipy"] }).outputSync().success;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

export function findPython(): string | undefined {
  return ["python3", "/usr/bin/python3"].find(hasSciPy);
}

export function runSciPy(python: string, mdp: Mdp, job: string, gamma: number): Outcome {
  const folder = Deno.makeTempDirSync();
  try {
    for (const name of ["offsets", "next", "probability", "reward"] as const) {
      const { buffer, byteOffset, byteLength } = mdp[name];
      Deno.writeFileSync(`${folder}/${name}`, new Uint8Array(buffer, byteOffset, byteLength));
    }
    const args = [fileURLToPath(import.meta.resolve("./spsolve.py")), folder, job, String(gamma)];
    const { stdout, stderr, success } = new Deno.Command(python, { args, env: { OPENBLAS_NUM_THREADS: "1" } })
      .outputSync();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
    return JSON.parse(new TextDecoder().decode(stdout));
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
