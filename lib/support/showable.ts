/** Lets a result show itself in a notebook while `lib/display` alone decides how. */

/** The hook that Deno's kernel calls on the value that ends a cell. */
export const DISPLAY: symbol = Symbol.for("Jupyter.display");

/** Holds a result's kind. */
export const KIND: symbol = Symbol("kind");

/** Notebook output by media type. */
export type MediaBundle = Record<string, unknown>;

const views = new Map<string, (value: never) => Promise<MediaBundle>>();

/** Sets how results of one kind are drawn. */
export function setRenderer<T>(kind: string, render: (value: T) => Promise<MediaBundle>): void {
  views.set(kind, render);
}

/** Marks `value` as a result of `kind`. The mark is not enumerable, so the value stays plain data. */
export function showable<T extends object>(value: T, kind: string): T {
  const hook = (): Promise<MediaBundle> =>
    views.get(kind)?.(value as never) ?? Promise.resolve({ "text/plain": Deno.inspect(value) });
  Object.defineProperty(value, KIND, { value: kind, configurable: true });
  return Object.defineProperty(value, DISPLAY, { value: hook, configurable: true });
}
