/** Makes sure that the code which a worker loads is the code that its job's key stands for. */
import { wrongValue } from "../../support/errors.ts";
import { digestOfParts, type ModulePart, moduleParts } from "../planning/user-module.ts";

interface Watched {
  readonly parts: readonly ModulePart[];
  state: "unloaded" | "loaded" | "edited";
}

/** By URL. A worker keeps what it has imported, so an edit that it has seen counts even if it is undone. */
const watched = new Map<string, Watched>();

function requireUnedited(module: Watched, digest: unknown, failure: string): void {
  try {
    if (module.state !== "edited" && digestOfParts(module.parts) === digest) return;
  } catch {
    // A file has been removed.
  }
  module.state = "edited";
  throw wrongValue(`${failure}: it, or a file that it imports, was edited after the experiment began; run it again`);
}

/** Calls `load`, which imports the module at `url`, if its files have the planned `digest` before and after. */
export async function loadUnedited<T>(
  url: string,
  digest: unknown,
  what: "environment" | "agent",
  load: () => Promise<T>,
): Promise<T> {
  const module = watched.get(url) ?? { parts: await moduleParts(url, what), state: "unloaded" };
  watched.set(url, module);
  // An agent is imported anew for each trial, but an environment only once.
  const importsLater = module.parts.some(({ dependencies }) => dependencies?.some(({ isDynamic }) => isDynamic));
  if (what === "environment" && module.state === "loaded" && !importsLater) return await load();
  const failure = `Cannot load the ${what} "${url}"`;
  requireUnedited(module, digest, failure);
  const made = await load().finally(() => requireUnedited(module, digest, failure));
  module.state = "loaded";
  return made;
}
