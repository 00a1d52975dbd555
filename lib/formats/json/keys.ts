/** The keys of a JSON object or an archive: what each one means, and a notice of those that mean nothing. */
import { isDeepStrictEqual } from "node:util";
import { describe } from "../../support/errors.ts";
import { Unread } from "../arrays/unread.ts";
import { criterionInKeys } from "../criterion.ts";
import type { Extras, Keyed } from "../found.ts";
import { type KeyRole, renamed, roleOfKey } from "../names.ts";
import { fault, type Layout, LAYOUTS, type Reading, some } from "../reading.ts";
import { type JsonDocument, type JsonPath, numberOf } from "./json.ts";
import { isKeyed, isLone, isNumbers, plain } from "./values.ts";

/** The keys of one object by role. Those that are never taken get a notice. */
export class Keys {
  readonly #byRole = new Map<KeyRole, string>();
  readonly #unused: Set<string>;

  constructor(
    readonly object: Record<string, unknown>,
    readonly root: JsonPath,
    readonly document: JsonDocument,
    private readonly reading: Reading,
    ignored: readonly string[] = [],
  ) {
    this.#unused = new Set(Object.keys(object).filter((key) => object[key] !== null && !ignored.includes(key)));
    for (const key of this.#unused) {
      const role = roleOfKey(renamed(key, reading));
      // A lone number under T, Q or C is a horizon, a capacity or the like.
      const isArray = role === "p" || role === "q" || role === "cost" || role === "mask";
      if (role && !(isArray && isLone(object[key]))) this.#assign(role, key);
    }
  }

  #assign(role: KeyRole, key: string): void {
    const other = this.#byRole.get(role);
    if (other === undefined) return void this.#byRole.set(role, key);
    if (isDeepStrictEqual(this.object[other], this.object[key])) return void this.#unused.delete(key);
    // A count may lie beside the names.
    if (role === "states" || role === "actions") {
      return void (isLone(this.object[other]) && this.#byRole.set(role, key));
    }
    throw fault(
      `the keys ${other} and ${key} mean the same; remove one, or set the option rename (--rename ${key}=unused)`,
      this.document.lineOf([...this.root, key]),
    );
  }

  has(...roles: KeyRole[]): boolean {
    return roles.some((role) => this.#byRole.has(role));
  }

  /** Gives a role to a key that has none by its name. */
  adopt(role: KeyRole, key: string): void {
    this.#byRole.set(role, key);
  }

  /** The keys that have no role. */
  strangers(): string[] {
    const known = new Set(this.#byRole.values());
    return [...this.#unused].filter((key) => !known.has(key));
  }

  /** The value for the first of these roles that has one, as it lies in the document. */
  take(...roles: KeyRole[]): (Keyed & { role: KeyRole; path: JsonPath }) | undefined {
    const role = roles.find((each) => this.has(each));
    if (!role) return undefined;
    const key = this.#byRole.get(role)!;
    this.#unused.delete(key);
    return { role, key, value: this.object[key], path: [...this.root, key] };
  }

  #plain(...roles: KeyRole[]): Keyed | undefined {
    const taken = this.take(...roles);
    return taken && { key: taken.key, value: plain(taken.value, taken.key) };
  }

  /** The model stands without these names, so one that cannot be read is only noted. */
  #list(role: "states" | "actions"): Keyed | undefined {
    const taken = this.take(role);
    if (!(taken?.value instanceof Unread)) return taken && { key: taken.key, value: plain(taken.value, taken.key) };
    this.reading.notice(`the key ${taken.key} is not used: ${taken.value.cause}`);
  }

  /** The layout that the file states. */
  layout(): Layout | undefined {
    const stated = this.#plain("layout")?.value;
    const word = LAYOUTS.find((each) => String(stated).toLowerCase() === each);
    if (stated === undefined || word) return word;
    throw fault(`its layout is ${describe(stated)}, expected one of ${LAYOUTS.join(", ")}`);
  }

  #start(stateNames?: string[]): unknown {
    const taken = this.take("initial");
    if (!taken || isKeyed(taken.value)) return taken?.value;
    const asNumber = (part: unknown): unknown => Number.isNaN(numberOf(part)) ? part : numberOf(part);
    const value = plain(taken.value, taken.key);
    const isVector = isNumbers(taken.value) && taken.value.shape.length === 1;
    if (Array.isArray(value) || (isVector && value === 1)) return [value].flat().flat().map(asNumber);
    // Beside stateNames a number is a place in that list.
    return stateNames?.[numberOf(value) - Number(this.document.isMatlab ?? false)] ?? value;
  }

  /** What the keys say beside the transitions and the rewards. */
  extras(): Extras {
    const names = (role: KeyRole): string[] | undefined => {
      const keyed = this.#plain(role);
      return keyed && [keyed.value].flat().map(String);
    };
    const stateNames = names("stateNames");
    const keys = {
      gamma: this.#plain("gamma", "beta"),
      horizon: this.#plain("horizon"),
      objective: this.#plain("objective"),
    };
    return {
      stateNames,
      actionNames: names("actionNames"),
      initial: this.#start(stateNames),
      terminal: this.#plain("terminal"),
      mask: this.#plain("mask"),
      stateList: this.#list("states"),
      actionList: this.#list("actions"),
      firstIndex: this.document.isMatlab ? 1 : 0,
      ...criterionInKeys(keys, this.reading),
    };
  }

  /** Gives the notice of the keys that were not taken. */
  reportUnused(): void {
    const keys = [...this.#unused];
    const hint = keys.includes("T") && isLone(this.object.T) ? "; if T is the horizon, give --rename T=horizon" : "";
    const listed = keys.length > 30 ? some(keys) : keys.join(", ");
    if (keys.length > 0) this.reading.notice(`these keys are not used: ${listed}${hint}`);
  }
}
