/** The paths within a spec. In memory they count from the working folder, and in a file from the file's own. */
import { dirname, isAbsolute, relative, resolve } from "node:path";
import { isRecord } from "../../support/options.ts";
import { isUrl } from "./user-module.ts";

function withPaths<Spec>(spec: Spec, move: (path: string) => string): Spec {
  const moved = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(moved);
    return typeof value === "string" && !isUrl(value) && !isAbsolute(value) ? move(value) : value;
  };
  const within = (part: unknown, names: RegExp): unknown => {
    if (Array.isArray(part)) return part.map((point) => within(point, names));
    if (!isRecord(part)) return part;
    return Object.fromEntries(
      Object.entries(part).map(([name, value]) => [name, names.test(name) ? moved(value) : value]),
    );
  };
  const { environment, agents, grid } = spec as Record<string, unknown>;
  return {
    ...spec,
    environment: within(environment, /^(path|url|rewardFile)$/),
    ...agents !== undefined && { agents: within(agents, /^url$/) },
    ...grid !== undefined && { grid: within(grid, /^environment\.(path|url|rewardFile)$/) },
  };
}

/** The spec as the file at `file` should hold it. */
export function specForFile<Spec>(spec: Spec, file: string): Spec {
  return withPaths(spec, (path) => relative(dirname(file), path));
}

/** The spec that the file at `file` holds. */
export function specFromFile<Spec>(spec: Spec, file: string): Spec {
  return withPaths(spec, (path) => relative(".", resolve(dirname(file), path)));
}
