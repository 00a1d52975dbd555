/** Puts off `compute` until its result is first wanted, and keeps the result. */
export function lazy<T>(compute: () => T): () => T {
  let result: T | undefined;
  return () => {
    result ??= compute();
    return result;
  };
}
