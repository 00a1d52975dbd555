/** What to say of a cell that the kernel cannot parse. The kernel itself says nothing. */
import { Buffer } from "node:buffer";

/** The content of an error message. Deno's formatter has the kernel's parser, and tells where it stops. */
export async function syntaxErrorIn(code: string): Promise<{ ename: string; evalue: string; traceback: string[] }> {
  const formatter = new Deno.Command(Deno.execPath(), {
    args: ["fmt", "--no-config", "--ext=ts", "-"],
    env: { NO_COLOR: "1", RUST_BACKTRACE: "0" },
    stdin: "piped",
    stdout: "null",
    stderr: "piped",
  }).spawn();
  await ReadableStream.from([Buffer.from(code)]).pipeTo(formatter.stdin).catch(() => {});
  const said = Buffer.from((await formatter.output()).stderr).toString();
  const cause = said.match(/^error: (?:SyntaxError: )?(.*?)(?: at file:.*)?$/m)?.[1];
  const [line, column] = said.match(/\.ts:(\d+):(\d+)/)?.slice(1).map(Number) ?? [];
  const evalue = `the kernel cannot parse this cell${cause && line ? `: ${cause}, in line ${line}` : ""}`;
  const place = line ? [code.split("\n")[line - 1] ?? "", "^".padStart(column)] : [];
  return { ename: "SyntaxError", evalue, traceback: [`SyntaxError: ${evalue}`, ...place] };
}
