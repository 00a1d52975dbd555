/** Why a job failed, as data that can leave its worker. */
import { describe, isInputError } from "../../support/errors.ts";
import { isLibraryFrame } from "../../support/user-code.ts";

export interface Fault {
  readonly message: string;
  /** Whether it is a mistake in the input. */
  readonly isInput?: boolean;
  /** The calls that led to it, one to a line. */
  readonly stack?: string;
}

/** The frames in the user's own code; all of them for an error that came from nowhere else but this library. */
function stackOf(error: Error): string[] {
  const thrown = isInputError(error) && error.cause instanceof Error ? error.cause : error;
  const { stack } = thrown;
  if (isInputError(thrown)) return [];
  const frames = String(stack).match(/^ +at .*$/gm) ?? [];
  const own = frames.filter((frame) => /\w:\/\//.test(frame) && !isLibraryFrame(frame));
  // The fragment only makes an agent's module load anew.
  return (own.length > 0 || thrown !== error ? own : frames).map((frame) => frame.replace(/#\d+(?=:\d)/, ""));
}

export function faultOf(thrown: unknown): Fault {
  if (!(thrown instanceof Error)) return { message: typeof thrown === "string" ? thrown : describe(thrown) };
  const stack = stackOf(thrown).join("\n");
  return { message: String(thrown.message), isInput: isInputError(thrown), ...stack && { stack } };
}

export function faultText({ message, stack }: Fault): string {
  return stack ? `${message}\n${stack}` : message;
}
