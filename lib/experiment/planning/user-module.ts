/** A user's own modules: where they are, what they hold, and the environment that one makes. */
import { pathToFileURL } from "node:url";
import type { Mdp } from "../../mdp/mdp.ts";
import type { Simulator } from "../../mdp/simulator.ts";
import { describe, wrongShape, wrongValue } from "../../support/errors.ts";
import { digestOf, sha256 } from "../../support/hash.ts";
import type { Seed } from "../../support/random.ts";
import { LIBRARY } from "../../support/user-code.ts";

const ENTRY_POINT =
  new URL(import.meta.url.endsWith(".js") ? "../../../mod.js" : "../../../mod.ts", import.meta.url).href;

/** A module, or one of its imports, as `deno info` gives it. */
export interface ModulePart {
  specifier: string;
  /** Its file, unless it is a package. */
  local?: string;
  error?: string;
  dependencies?: { code?: { specifier?: string }; isDynamic?: boolean }[];
}

interface Graph {
  modules: ModulePart[];
  redirects?: Record<string, string>;
}

export function isUrl(location: string): boolean {
  return /^[a-z][a-z0-9+.-]+:/i.test(location);
}

/** A path, relative to the working folder, becomes a URL; a URL stays. */
export function moduleUrl(location: string): string {
  return isUrl(location) ? location : pathToFileURL(location).href;
}

/** The module's imports, followed as far as this library, whose changes the keys account for already. */
function importsOf({ modules, redirects = {} }: Graph, url: string): ModulePart[] {
  const bySpecifier = new Map(modules.map((module) => [module.specifier, module]));
  const reached = new Set([url]);
  const found = [];
  for (const specifier of reached) {
    if (specifier === ENTRY_POINT || specifier.startsWith(LIBRARY)) continue;
    if (redirects[specifier]) reached.add(redirects[specifier]);
    const module = bySpecifier.get(specifier);
    if (!module) continue;
    found.push(module);
    for (const { code } of module.dependencies ?? []) if (code?.specifier) reached.add(code.specifier);
  }
  return found;
}

/** The module and all that it imports. */
export async function moduleParts(url: string, what: "environment" | "agent"): Promise<ModulePart[]> {
  const failure = `Cannot load the ${what} "${url}"`;
  const options = { args: ["info", "--json", "--quiet", "--no-lock", url], env: { NO_COLOR: "1" } };
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), options).output();
  const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
  if (!success) throw wrongValue(`${failure}: ${text(stderr).trim().split("\n")[0]}`);
  const parts = importsOf(JSON.parse(text(stdout)), url);
  for (const { error } of parts) if (error) throw wrongValue(`${failure}: ${error.split("\n")[0]}`);
  return parts;
}

/** A digest of the parts' text as it is now, wherever the files lie. A package stands as its name and exact version. */
export function digestOfParts(parts: readonly ModulePart[]): string {
  return digestOf(parts.map(({ specifier, local }) => local ? sha256(Deno.readFileSync(local)) : specifier));
}

export async function moduleDigest(url: string, what: "environment" | "agent"): Promise<string> {
  return digestOfParts(await moduleParts(url, what));
}

/** Calls the module's default export with the spec's options and the trial's seed. */
export async function createFromModule(url: string, options: unknown, seed: Seed): Promise<Mdp | Simulator> {
  const failure = `Cannot load the environment "${url}"`;
  try {
    const { default: create } = await import(url);
    if (typeof create === "function") return await create(structuredClone(options) ?? {}, seed);
    throw wrongShape(`its default export is ${describe(create)}, expected a function that makes a simulator or an MDP`);
  } catch (error) {
    throw wrongShape(`${failure}: ${error instanceof Error ? error.message : error}`, { cause: error });
  }
}
