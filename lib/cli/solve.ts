/** `pasa solve`: the optimal values and policy of a model in a file. */
import { solve } from "../exact/control/solve.ts";
import { solutionFacts, solutionRows } from "../exact/summaries.ts";
import { DEFAULT_GAMMA } from "../mdp/defaults.ts";
import { textTable } from "../support/text-table.ts";
import { type Command, defineCommand } from "./command.ts";
import { FILE_DETAILS, fileFlags, readMdpOperand } from "./mdp-file.ts";
import { gammaFlag } from "./policy-flags.ts";

const SHOWN_STATES = 100;

export const command: Command = defineCommand({
  operands: ["FILE"],
  details: `${FILE_DETAILS}\n\nThe JSON has values and policy, by state in the file's order. Actions count from 0;\n` +
    "stateNames and actionNames are there if the file calls them otherwise.",
  flags: { gamma: gammaFlag, ...fileFlags },
  async run({ gamma = DEFAULT_GAMMA, ...file }, [path]) {
    const mdp = await readMdpOperand(path, file);
    const solution = solve(mdp, { gamma });
    const { values, actions, errorBound } = solution;
    const { stateNames, actionNames } = mdp;
    const rest = mdp.states > SHOWN_STATES ? `\n… and ${mdp.states - SHOWN_STATES} more states; --json lists all` : "";
    return {
      json: { values, policy: actions, gamma, errorBound, stateNames, actionNames },
      text: `${textTable(solutionRows(solution, SHOWN_STATES))}${rest}\n\n${textTable(solutionFacts(solution))}`,
    };
  },
});
