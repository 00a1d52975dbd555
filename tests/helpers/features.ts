export function vectorOf(basis, observation) {
  const vector = new Array(basis.size).fill(0);
  basis.features(observation, (index, value = 1) => vector[index] += value);
  return vector;
}

export const oneHot = (size) => ({ size, features: (state, add) => add(state) });

export const matrixOf = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));
