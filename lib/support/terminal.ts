/** The way that messages reach the terminal. */

/** A label, a seed or a file's name must not move the cursor or set the window's title. Lines and tabs stay. */
export function withoutControls(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(/(?![\t\n])\p{Cc}/gu, "\uFFFD");
}

/** The same for text that must also stay on one line, such as a name from a user's file. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\uFFFD");
}

/** Prints a message on standard error. */
export function warn(message: string): void {
  try {
    console.error(withoutControls(message));
  } catch {
    // A log that is full or closed must not cost the results.
  }
}
