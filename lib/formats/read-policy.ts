/** Reads a policy from a file. */
import { type Mdp, requireMdp } from "../mdp/mdp.ts";
import type { Policy } from "../mdp/policy.ts";
import * as check from "../support/options.ts";
import { v } from "../support/options.ts";
import { nameOf, readBytes } from "./files.ts";
import { naming, noticeSchema, noticesTo } from "./reading.ts";

/** Options of {@link readPolicy}. */
export interface ReadPolicyOptions {
  /** The chance of a random action, if the file picks one action in each state. Default 0. */
  epsilon?: number;
  /** Hears of anything that was repaired or assumed. Default `console.warn`. */
  onNotice?: (message: string) => void;
}

const entries = { epsilon: v.optional(check.probability, 0), onNotice: noticeSchema };

/**
 * Reads a policy from JSON or a table, with the states in order or by name.
 *
 * @param path The file.
 * @param mdp The model that the policy is for.
 * @param options How to read it.
 * @returns The policy.
 */
export async function readPolicy(path: string | URL, mdp: Mdp, options?: ReadPolicyOptions): Promise<Policy> {
  const name = nameOf(path, "Cannot read the policy");
  const failure = `Cannot read ${name}`;
  requireMdp(mdp, failure);
  const { epsilon, onNotice } = check.parseOptions(entries, options, failure);
  const { parsePolicy } = await import("./policy-file.ts");
  const reading = { notice: noticesTo(onNotice, name) };
  return await naming(failure, async () => parsePolicy(await readBytes(name), mdp, epsilon, reading));
}
