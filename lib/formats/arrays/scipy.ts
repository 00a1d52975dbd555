/** SciPy's sparse matrices, from the arrays that `save_npz` writes. */
import { describe } from "../../support/errors.ts";
import { fault } from "../reading.ts";
import { entryReader, forEachPointed, type Sparse, sparseFrom, withAxes } from "./sparse.ts";
import { isTensor, type Tensor } from "./tensor.ts";

/** The names of the arrays that make up a matrix. */
export const PARTS = ["data", "indices", "indptr", "row", "col", "coords", "offsets", "shape", "format", "_is_array"];

/** The matrix called `name`. Without a part `format`, pointers are taken to be those of rows. */
export function sparseFromParts(parts: Record<string, Tensor | string[] | undefined>, name: string): Sparse {
  const tensor = (part: string): Tensor => {
    if (isTensor(parts[part])) return parts[part];
    throw fault(`the sparse array ${name} lacks its part ${part}`);
  };
  const reader = (part: string): ReturnType<typeof entryReader> =>
    entryReader(withAxes(tensor(part), [0, 1, 2].map((axis) => axis < tensor(part).shape.length ? axis : -1)));
  const format = Array.isArray(parts.format) ? parts.format[0] : parts.indptr ? "csr" : "coo";
  const { data, precision, shape: [count, blockRows = 1, blockColumns = 1] } = tensor("data");
  const shape = Array.from(tensor("shape").data);
  const isCube = format === "coo" && shape.length === 3 && parts.coords !== undefined;
  if (shape.length !== 2 && !isCube) throw fault(`the sparse array ${name} has ${shape.length} axes, expected 2`);
  return sparseFrom(shape, (visit) => {
    if (format === "csr" || format === "csc" || format === "bsr") {
      const indices = tensor("indices").data;
      const entry = reader("data");
      forEachPointed(tensor("indptr").data, count, (major, at) => {
        if (format === "csc") return visit(indices[at], major, data[at]);
        for (let i = 0; i < blockRows; i++) {
          for (let j = 0; j < blockColumns; j++) {
            visit(major * blockRows + i, indices[at] * blockColumns + j, entry(at, i, j));
          }
        }
      });
    } else if (format === "coo" && parts.coords) {
      const index = reader("coords");
      for (let at = 0; at < count; at++) {
        const row = isCube ? index(0, at, 0) * shape[1] + index(1, at, 0) : index(0, at, 0);
        visit(row, index(shape.length - 1, at, 0), data[at]);
      }
    } else if (format === "coo") {
      const rows = tensor("row").data;
      const columns = tensor("col").data;
      for (let at = 0; at < count; at++) visit(rows[at], columns[at], data[at]);
    } else if (format === "dia") {
      const entry = reader("data");
      Array.from(tensor("offsets").data).slice(0, count).forEach((offset, diagonal) => {
        const end = Math.min(blockRows, shape[1], shape[0] + offset);
        for (let column = Math.max(0, offset); column < end; column++) {
          visit(column - offset, column, entry(diagonal, column, 0));
        }
      });
    } else {throw fault(
        `the sparse array ${name} has the format ${describe(format)}, expected csr, csc, coo, bsr or dia`,
      );}
  }, precision);
}
