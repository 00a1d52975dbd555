/** Reads a JSON file that a person may have edited. */
import { wrongValue } from "../mdp/errors.ts";

export async function readJsonFile(path: string | URL, failure: string): Promise<unknown> {
  try {
    return JSON.parse(await Deno.readTextFile(path));
  } catch (error) {
    throw wrongValue(
      `${failure}: ${error instanceof Deno.errors.NotFound ? "no such file" : (error as Error).message}`,
    );
  }
}
