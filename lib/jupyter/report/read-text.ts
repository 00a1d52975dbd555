/** Reads a file that a notebook names. */
import { decodeText } from "../../formats/text.ts";
import { wrongValue } from "../../support/errors.ts";
import type { Warn } from "./front-matter.ts";

/** The decoder's words are for a model's file, so its advice is replaced. `what` is the file's role. */
export function readText(path: string, what: string, warn: Warn): string {
  const notice = (text: string): void =>
    warn(`${path}: ${text.replace("set the option encoding", "save it as UTF-8")}`);
  try {
    return decodeText(Deno.readFileSync(path), { notice });
  } catch (error) {
    const cause = error instanceof Deno.errors.NotFound ? "there is no such file" : (error as Error).message;
    throw wrongValue(
      `Cannot read the ${what} ${path}: ${cause.replace(/, expected a transition list.*/, ", expected text")}`,
    );
  }
}
