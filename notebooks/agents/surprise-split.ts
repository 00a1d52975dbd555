// A splitting rule: each period, halve the cell whose squared TD errors add up to the most.
import type { AgentContext, Basis, DiscreteSpace } from "@pasa/pasa";

export default function ({ cells = 32, period = 1000 }, { space, actions }: AgentContext): Basis {
  const { states } = space as DiscreteSpace;
  const cellOf = new Int32Array(states);
  const ranges = [[0, states]];
  const surprise = new Float64Array(cells);
  return {
    size: cells,
    period,
    features: (state, add) => add(cellOf[state as number]),
    observe(state, _action, error) {
      surprise[cellOf[state as number]] += error ** 2;
    },
    adapt(weights) {
      const claims = ranges.map(([from, to], cell) => to - from > 1 ? surprise[cell] : 0);
      const cell = claims.indexOf(Math.max(...claims));
      if (ranges.length === cells || claims[cell] === 0) return;
      const [from, to] = ranges[cell];
      const middle = Math.floor((from + to) / 2);
      ranges[cell] = [from, middle];
      const created = ranges.push([middle, to]) - 1;
      cellOf.fill(created, middle, to);
      weights.copyWithin(created * actions, cell * actions, (cell + 1) * actions);
      surprise.fill(0);
    },
  };
}
