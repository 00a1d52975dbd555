export default ({ bias }) => ({
  actions: 1,
  space: { states: 1 },
  reset: () => 0,
  step: (_, random) => ({ observation: 0, reward: +(random.next() < bias), terminated: true, truncated: false }),
});
