/** A Jupyter client for Deno's own kernel. It needs no Python. */
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { decode, encode, type Message } from "./messages.ts";
import { syntaxErrorIn } from "./syntax-error.ts";
import { dial, Socket } from "./zmtp.ts";

/** The kernel's process ended, or stopped making sense, while it was needed. */
export class KernelDied extends Error {
  override name = "KernelDied";
}

const MARKER = "pasa_marker";
const START_ATTEMPTS = 3;
const START_SECONDS = 60;
const PORT_NAMES = ["shell_port", "iopub_port", "stdin_port", "control_port", "hb_port"] as const;

/** The arguments that start Deno as a kernel; the connection file's path follows them. */
export const KERNEL_ARGUMENTS: readonly string[] = ["jupyter", "--kernel", "--conn"];

// Left alone, the kernel ignores a floating rejection and hangs after a throw in a timer.
const REPORT_STRAY_ERRORS = `for (const type of ["error", "unhandledrejection"]) {
  addEventListener(type, (event) => {
    event.preventDefault();
    const error = event.error ?? event.reason;
    const traceback = String(error?.stack ?? error).split("\\n");
    const [ename, evalue] = [error?.name ?? "Error", String(error?.message ?? error)];
    Deno.jupyter.broadcast("error", { ename, evalue, traceback, stray: true });
  });
}`;

export function freePorts(): Record<typeof PORT_NAMES[number], number> {
  const listeners = PORT_NAMES.map(() => Deno.listen({ hostname: "127.0.0.1", port: 0 }));
  const ports = Object.fromEntries(PORT_NAMES.map((name, i) => [name, listeners[i].addr.port]));
  for (const listener of listeners) listener.close();
  return ports as ReturnType<typeof freePorts>;
}

async function tail(stream: ReadableStream<Uint8Array>): Promise<string> {
  let text = "";
  for await (const chunk of stream) text = (text + Buffer.from(chunk).toString()).slice(-2000);
  return text.replace(/^Warning "deno jupyter" is unstable.*$/m, "").trim();
}

/** A running kernel. Run one cell at a time, and close it when done. */
export class Kernel {
  readonly #key = crypto.randomUUID();
  readonly #ports = freePorts();
  readonly #folder = Deno.makeTempDirSync({ prefix: "pasa-kernel-" });
  readonly #process: Deno.ChildProcess;
  readonly #errorText: Promise<string>;
  readonly #awaitingReply: ((status: unknown) => void)[] = [];
  #running = true;
  #shell?: Socket;
  #published?: Socket;
  #closing?: Promise<void>;

  private constructor(cwd: string) {
    const file = join(this.#folder, "connection.json");
    const connection = { ip: "127.0.0.1", transport: "tcp", signature_scheme: "hmac-sha256", key: this.#key };
    Deno.writeTextFileSync(file, JSON.stringify({ ...connection, ...this.#ports }));
    this.#process = new Deno.Command(Deno.execPath(), {
      args: [...KERNEL_ARGUMENTS, file],
      cwd,
      env: { NO_COLOR: "1" },
      stdin: "null",
      stdout: "null",
      stderr: "piped",
    }).spawn();
    this.#process.status.then(() => {
      this.#running = false;
    });
    this.#errorText = tail(this.#process.stderr);
  }

  /** Starts a kernel whose imports and files are relative to `cwd`. `signal` gives up on it. */
  static async start(cwd: string, signal?: AbortSignal): Promise<Kernel> {
    // Another process can take a port between our choosing it and the kernel's listening on it.
    for (let attempt = 1;; attempt++) {
      signal?.throwIfAborted();
      const kernel = new Kernel(cwd);
      const giveUp = (): Promise<void> => kernel.close();
      const deadline = setTimeout(giveUp, 1000 * START_SECONDS);
      signal?.addEventListener("abort", giveUp);
      try {
        await kernel.#connect();
        await kernel.evaluate(`(() => { ${REPORT_STRAY_ERRORS} })()`);
        signal?.throwIfAborted();
        return kernel;
      } catch (error) {
        await kernel.close();
        signal?.throwIfAborted();
        if (attempt === START_ATTEMPTS) throw error;
      } finally {
        clearTimeout(deadline);
        signal?.removeEventListener("abort", giveUp);
      }
    }
  }

  /** Runs a cell and passes on all that it publishes, errors included. */
  async execute(code: string, listen: (message: Message) => void): Promise<void> {
    await this.#guarded(async () => {
      const reply = await this.#request(code, false);
      let failed = false;
      await this.#readToMarker("null", (message) => {
        failed ||= message.type === "error";
        listen(message);
        // After a throw in a timer, the cell may be waiting for what will never come.
        return message.type === "error" && message.content.stray === true;
      });
      // For code that it cannot parse, the kernel publishes nothing and only its reply tells.
      if (!failed && (await reply.status) !== "ok") listen({ type: "error", content: await syntaxErrorIn(code) });
    });
  }

  /** The value of `expression` as JSON data. It does not count as a cell. */
  evaluate(expression: string): Promise<unknown> {
    return this.#guarded(() =>
      this.#readToMarker(expression, ({ type, content }) => type === "error" && !content.stray)
    );
  }

  /** Does what Jupyter's Stop button does. */
  interrupt(): void {
    this.#process.kill("SIGINT");
  }

  close(): Promise<void> {
    this.#closing ??= (async () => {
      if (this.#running) this.#process.kill("SIGKILL");
      await this.#process.status;
      this.#shell?.close();
      this.#published?.close();
      await Deno.remove(this.#folder, { recursive: true });
    })();
    return this.#closing;
  }

  async #connect(): Promise<void> {
    await this.#guarded(async () => {
      // The subscription goes first, so the kernel has it before it can get a request.
      this.#published = await Socket.open(await dial(this.#ports.iopub_port, () => this.#running), "SUB");
      this.#shell = await Socket.open(await dial(this.#ports.shell_port, () => this.#running), "DEALER");
    });
    this.#readReplies();
  }

  async #readReplies(): Promise<void> {
    try {
      while (true) {
        const { content } = decode(await this.#shell!.receive());
        this.#awaitingReply.shift()?.(content.status);
      }
    } catch {
      // The kernel has gone, which the reader of its output reports.
      for (const resolve of this.#awaitingReply.splice(0)) resolve("ok");
    }
  }

  async #guarded<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (cause) {
      await this.close();
      // The kernel writes its next message into the middle of one that does not fit the socket's buffer.
      if (cause instanceof SyntaxError) throw new KernelDied("the kernel garbled an output; keep each under 2 MB");
      const { code, signal } = await this.#process.status;
      const said = await this.#errorText;
      throw new KernelDied(`the kernel ended (${signal ?? `exit code ${code}`})${said && `:\n${said}`}`, { cause });
    }
  }

  async #request(code: string, silent: boolean): Promise<{ status: Promise<unknown> }> {
    // Older kernels ignore a request that lacks any of these fields.
    const content = {
      code,
      silent,
      store_history: !silent,
      user_expressions: {},
      allow_stdin: false,
      stop_on_error: false,
    };
    const status = new Promise((resolve) => this.#awaitingReply.push(resolve));
    await this.#shell!.send(encode({ type: "execute_request", content }, this.#key));
    return { status };
  }

  /** The kernel reports idle before a cell's output has drained, so the end is a marker that queues behind it. */
  async #readToMarker(expression: string, givesUpAt: (message: Message) => boolean): Promise<unknown> {
    const id = crypto.randomUUID();
    await this.#request(`globalThis.Deno.jupyter.broadcast("${MARKER}", { id: "${id}", value: ${expression} })`, true);
    while (true) {
      const { type, content } = decode(await this.#published!.receive());
      if (type === MARKER && content.id === id) return content.value;
      if (givesUpAt({ type, content })) return undefined;
    }
  }
}
