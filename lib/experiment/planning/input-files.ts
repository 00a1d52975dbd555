/** The files that an experiment reads. */
import { startPathBeside } from "../../formats/read.ts";
import { pointsOf, specAt } from "./grid.ts";
import type { Options } from "./job.ts";
import { parseSpec } from "./spec.ts";
import { moduleParts, moduleUrl } from "./user-module.ts";

function stringsIn(data: unknown): string[] {
  if (typeof data === "string") return [data];
  return typeof data === "object" && data !== null ? Object.values(data).flatMap(stringsIn) : [];
}

function filesOfModel({ path, rewardFile }: Options): string[] {
  return stringsIn([path, rewardFile, startPathBeside(path as string)]);
}

/**
 * For a spec that has been planned: its models, its modules and their imports, at every point of the grid. Any text in
 * a module's options may name a file that it reads, so that counts too. Not all of the paths need exist.
 */
export async function inputFiles(given: unknown): Promise<string[]> {
  const spec = parseSpec(given);
  const paths: string[][] = [];
  const modules = new Map<string, "environment" | "agent">();
  for (const point of pointsOf(spec)) {
    const here = specAt(spec, point);
    const environment = here.environment as Options;
    if (environment.kind === "file") paths.push(filesOfModel(environment));
    if (environment.kind === "module") modules.set(environment.url as string, "environment");
    for (const { url } of here.agents) if (url) modules.set(url, "agent");
    paths.push(stringsIn([environment, here.learner, ...here.agents].map((part) => (part as Options)?.options)));
  }
  for (const [url, what] of modules) {
    paths.push((await moduleParts(moduleUrl(url), what)).flatMap(({ local }) => local ?? []));
  }
  return [...new Set(paths.flat())];
}
