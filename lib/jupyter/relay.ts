/**
 * Deno's kernel with one fault mended, for Jupyter to start in its place. Of a cell that does not parse, the kernel
 * tells only its reply, which no front end shows. So its replies and its outputs pass through here, and such a cell
 * gets an error before the kernel is reported idle.
 */
import { setTimeout as sleep } from "node:timers/promises";
import { freePorts, KERNEL_ARGUMENTS } from "./kernel.ts";
import { decode, encode, type Message } from "./messages.ts";
import { syntaxErrorIn } from "./syntax-error.ts";
import { dial, passOn } from "./zmtp.ts";

/** The reply goes missing if the front end that asked has left. */
const MILLISECONDS_FOR_REPLY = 500;
/** The larger messages are outputs, which are not worth reading here. */
const LARGEST_READ_BYTES = 1e6;

/** This file, for `deno run`. */
export const RELAY = import.meta.url;

interface Execution {
  code?: string;
  readonly reply: PromiseWithResolvers<Message["content"] | undefined>;
}

class Executions {
  readonly #byId = new Map<unknown, Execution>();

  /** The cell that this message is about. */
  of({ parent }: Message): Execution | undefined {
    if (parent?.msg_type !== "execute_request") return undefined;
    if (!this.#byId.has(parent.msg_id)) this.#byId.set(parent.msg_id, { reply: Promise.withResolvers() });
    return this.#byId.get(parent.msg_id);
  }

  /** What to publish before `message`. */
  async before(message: Message): Promise<Message | undefined> {
    const execution = this.of(message);
    if (execution && message.type === "execute_input") execution.code = String(message.content.code);
    if (!execution || message.content.execution_state !== "idle") return undefined;
    const reply = await Promise.race([execution.reply.promise, sleep(MILLISECONDS_FOR_REPLY)]);
    // Other subscribers may not have got this far.
    sleep(10 * MILLISECONDS_FOR_REPLY).then(() => this.#byId.delete(message.parent!.msg_id));
    if (reply?.evalue !== "Execution failed" || (reply.traceback as unknown[]).length > 0) return undefined;
    return { type: "error", parent: message.parent, content: await syntaxErrorIn(execution.code ?? "") };
  }
}

/** Joins each caller to the kernel's port. `before` may put a message ahead of each that the kernel sends. */
async function serve(
  listener: Deno.Listener,
  port: number,
  key: string,
  before: (message: Message) => Promise<Message | undefined> | undefined,
): Promise<void> {
  const frames = async (sent: Parameters<typeof decode>[0]): Promise<Uint8Array[] | undefined> => {
    const added = sent.some(({ length }) => length > LARGEST_READ_BYTES) ? undefined : await before(decode(sent));
    return added && encode(added, key);
  };
  for await (const caller of listener) {
    (caller as Deno.TcpConn).setNoDelay(true);
    dial(port, () => true).then((kernel) => passOn(kernel, caller, frames));
  }
}

/** Starts relaying, and gives the connection file for the kernel. A remote kernel is left to itself. */
function relay(connectionFile: string): string {
  const connection = JSON.parse(Deno.readTextFileSync(connectionFile));
  const { ip: hostname, transport, key } = connection;
  if (hostname !== "127.0.0.1" || transport !== "tcp") return connectionFile;
  const [shell, published] = [connection.shell_port, connection.iopub_port].map((port) =>
    Deno.listen({ hostname, port })
  );
  const [shellPort, publishedPort] = Object.values(freePorts()).filter((port) =>
    !Object.values(connection).includes(port)
  );
  const executions = new Executions();
  serve(shell, shellPort, key, (reply) => void executions.of(reply)?.reply.resolve(reply.content));
  serve(published, publishedPort, key, (message) => executions.before(message));

  const file = Deno.makeTempFileSync({ prefix: "pasa-kernel-", suffix: ".json" });
  Deno.writeTextFileSync(file, JSON.stringify({ ...connection, shell_port: shellPort, iopub_port: publishedPort }));
  // Once the kernel listens it has read the file, and a restart may leave no later chance to remove it.
  dial(connection.hb_port, () => true).then((probe) => {
    probe.close();
    Deno.removeSync(file);
  });
  return file;
}

if (import.meta.main) {
  const kernel = new Deno.Command(Deno.execPath(), { args: [...KERNEL_ARGUMENTS, relay(Deno.args[0])] }).spawn();
  // Stop signals the whole group of processes, so the kernel gets its own.
  Deno.addSignalListener("SIGINT", () => {});
  Deno.addSignalListener("SIGTERM", () => kernel.kill("SIGKILL"));
  Deno.exit((await kernel.status).code);
}
