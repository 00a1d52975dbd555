/** Cholesky's factorisation with pivoting, G ≈ LLᵀ, which stops at the rank of G. */

export interface CholeskyFactor {
  /** The rows of G in the order in which they were chosen. The first `rank` are the pivots. */
  readonly order: number[];
  readonly rank: number;
  /** By row of G: its row of L. Only the first `rank` columns are filled. */
  readonly rows: Float64Array[];
}

/** `matrix` is symmetric and positive semidefinite. It stops when no diagonal entry of what is left exceeds `least`. */
export function pivotedCholesky(matrix: readonly Float64Array[], least: number): CholeskyFactor {
  const size = matrix.length;
  const order = Array.from(matrix.keys());
  const rows = matrix.map(() => new Float64Array(size));
  const left = Float64Array.from(matrix, (row, i) => row[i]);
  for (let rank = 0; rank < size; rank++) {
    let best = rank;
    for (let i = rank + 1; i < size; i++) if (left[order[i]] > left[order[best]]) best = i;
    const pivot = order[best];
    if (!(left[pivot] > least)) return { order, rank, rows };
    order[best] = order[rank];
    order[rank] = pivot;
    const pivotRow = rows[pivot];
    pivotRow[rank] = Math.sqrt(left[pivot]);
    for (const other of order.slice(rank + 1)) {
      const row = rows[other];
      let sum = matrix[pivot][other];
      for (let j = 0; j < rank; j++) sum -= row[j] * pivotRow[j];
      row[rank] = sum / pivotRow[rank];
      left[other] -= row[rank] * row[rank];
    }
  }
  return { order, rank: size, rows };
}
