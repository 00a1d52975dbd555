/**
 * A folder of finished jobs, one file each, named by the job's key.
 *
 * A file is written under another name, flushed and then renamed, so a reader sees all of it or nothing. Results are
 * deterministic, so two processes that write the same key agree and need no lock.
 */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { wrongValue } from "../../support/errors.ts";
import { digestOf } from "../../support/hash.ts";
import { removeIfThere, writeAtomically } from "../../support/write-file.ts";
import type { Job, Outcome } from "../planning/job.ts";

const FORMAT = "pasa-store";
const VERSION = 1;

export class Store {
  readonly #folder: string;
  readonly #notify: (notice: string) => void;
  readonly #damaged = new Set<string>();

  /** `notify` hears of each damaged file once. */
  constructor(folder: string, notify: (notice: string) => void) {
    this.#folder = folder;
    this.#notify = notify;
    try {
      Deno.mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw wrongValue(`Cannot open the store "${folder}": ${(error as Error).message}`);
    }
  }

  #path(key: string, extension: string): string {
    return join(this.#folder, key.slice(0, 2), `${key}.${extension}`);
  }

  /** The job's outcome, unless it is absent or damaged. */
  read({ key, formerKey }: Pick<Job, "key" | "formerKey">): Outcome | undefined {
    return this.#read(key) ?? (formerKey ? this.#read(formerKey) : undefined);
  }

  #read(key: string): Outcome | undefined {
    const path = this.#path(key, "json");
    let saved;
    try {
      saved = JSON.parse(Deno.readTextFileSync(path));
    } catch (error) {
      if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return undefined;
      if (!(error instanceof SyntaxError)) throw wrongValue(`Cannot read "${path}": ${(error as Error).message}`);
    }
    if (saved?.format === FORMAT && saved.version > VERSION) {
      throw wrongValue(
        `Cannot read "${path}": its format is version ${saved.version}, expected ${VERSION}; upgrade PASA`,
      );
    }
    if (saved?.format === FORMAT && saved.checksum === digestOf([key, saved.outcome])) return saved.outcome;
    if (!this.#damaged.has(key)) this.#notify(`The stored file "${path}" is damaged, so its work will be redone`);
    this.#damaged.add(key);
    return undefined;
  }

  /** The job is saved too, so that a file says what made it. */
  write({ key, task }: Job, outcome: Outcome): void {
    const saved = { format: FORMAT, version: VERSION, task, outcome, checksum: digestOf([key, outcome]) };
    writeAtomically(this.#path(key, "json"), JSON.stringify(saved));
  }

  /** Whether some process has begun the job. It is a hint for the order of work: one that a crash left blocks nothing. */
  isClaimed({ key }: Job): boolean {
    return existsSync(this.#path(key, "claim"));
  }

  claim({ key }: Job): void {
    try {
      Deno.mkdirSync(dirname(this.#path(key, "claim")), { recursive: true });
      Deno.writeTextFileSync(this.#path(key, "claim"), "");
    } catch {
      // Saving the outcome will fail in the same way, and say so.
    }
  }

  release({ key }: Job): void {
    removeIfThere(this.#path(key, "claim"));
  }
}
