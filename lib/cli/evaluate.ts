/** `pasa evaluate`: the exact values and long-run behaviour of a policy on a model in a file. */
import { evaluateDirectly } from "../exact/direct.ts";
import { evaluate } from "../exact/evaluate.ts";
import { busiestStates, evaluationFacts } from "../exact/summaries.ts";
import { DEFAULT_GAMMA } from "../mdp/defaults.ts";
import { isAvailable } from "../mdp/mdp.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";
import { FILE_DETAILS, fileFlags, readMdpOperand } from "./mdp-file.ts";
import { choosePolicy, POLICY_DETAILS, policyFlags } from "./policy-flags.ts";

const SHOWN_STATES = 20;

export const command: Command = defineCommand({
  operands: ["FILE"],
  details: `${FILE_DETAILS}\n\n${POLICY_DETAILS}\n\nIn the JSON, q[s][a] is null for an action that is not available.`,
  flags: {
    ...policyFlags("uniform", 0),
    direct: { type: "switch", help: "Solve by mathjs's dense LU factorisation (up to 600 states)" },
    ...fileFlags,
  },
  async run({ gamma = DEFAULT_GAMMA, policy = "uniform", epsilon = 0, seed, direct, ...file }, [path]) {
    const mdp = await readMdpOperand(path, file);
    const { states, actions, stateNames, actionNames } = mdp;
    const chosen = await choosePolicy(mdp, { policy, gamma, epsilon, seed });
    const exact = await (direct ? evaluateDirectly : evaluate)(mdp, chosen, { gamma });
    const { values, stationary, averageReward, residual, errorBound } = exact;
    const rowOf = (s: number): (number | null)[] =>
      Array.from(
        exact.q.subarray(s * actions, (s + 1) * actions),
        (q, a) => isAvailable(mdp, s * actions + a) ? q : null,
      );
    const q = Array.from({ length: states }, (_, s) => rowOf(s));
    const recurrentClasses = exact.recurrentClasses.map(({ states, probability }) => ({ states, probability }));
    const figures = { gamma, averageReward, residual, errorBound };
    return {
      json: { values, q, stationary, recurrentClasses, ...figures, stateNames, actionNames },
      text: `The most visited states under the policy "${policy}":\n\n` +
        `${textTable(busiestStates(exact, SHOWN_STATES))}\n\n${textTable(evaluationFacts(exact))}`,
    };
  },
});
