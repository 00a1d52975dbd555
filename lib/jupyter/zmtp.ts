/** The little of ZeroMQ's wire protocol (ZMTP 3.0, no security) that a Jupyter client needs. */
import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";

const MORE = 1;
const LONG = 2;
const COMMAND = 4;
const GREETING_BYTES = 64;

function greeting(): Buffer {
  const bytes = Buffer.alloc(GREETING_BYTES);
  bytes.set([0xff, 0, 0, 0, 0, 0, 0, 0, 0, 0x7f, 3, 0]);
  bytes.write("NULL", 12);
  return bytes;
}

function frame(body: Uint8Array, flags: number): Buffer {
  const head = Buffer.alloc(9, 0);
  head[0] = flags | LONG;
  head.writeBigUInt64BE(BigInt(body.length), 1);
  return Buffer.concat([head, body]);
}

/** Connects to a port of this machine, and tries again while nothing listens there and `isWorthIt`. */
export async function dial(port: number, isWorthIt: () => boolean): Promise<Deno.Conn> {
  while (true) {
    try {
      const connection = await Deno.connect({ hostname: "127.0.0.1", port });
      connection.setNoDelay(true);
      return connection;
    } catch (error) {
      if (!isWorthIt() || !(error instanceof Deno.errors.ConnectionRefused)) throw error;
      await sleep(20);
    }
  }
}

/** Joins two peers until one leaves. `before` may put a message ahead of each one from `source`. */
export async function passOn(
  source: Deno.Conn,
  target: Deno.Conn,
  before: (frames: Buffer[]) => Promise<Uint8Array[] | undefined>,
): Promise<void> {
  const back = target.readable.pipeTo(source.writable, { preventClose: true, preventAbort: true, preventCancel: true });
  await Promise.race([back, Socket.forward(source, target, before)]).catch(() => {});
  for (const connection of [source, target]) {
    try {
      connection.close();
    } catch {
      // The end of its stream has closed it.
    }
  }
}

/** One connection that carries messages of several frames. */
export class Socket {
  readonly #connection: Deno.Conn;

  private constructor(connection: Deno.Conn) {
    this.#connection = connection;
  }

  /** Greets the peer. A SUB socket subscribes to everything. */
  static async open(connection: Deno.Conn, type: "DEALER" | "SUB"): Promise<Socket> {
    const socket = new Socket(connection);
    try {
      const ready = `\x05READY\x0bSocket-Type\0\0\0${String.fromCharCode(type.length)}${type}`;
      await socket.#write(Buffer.concat([greeting(), frame(Buffer.from(ready), COMMAND)]));
      await socket.#read(GREETING_BYTES);
      await socket.#readFrame();
      if (type === "SUB") await socket.send([Uint8Array.of(1)]);
      return socket;
    } catch (error) {
      socket.close();
      throw error;
    }
  }

  /** One way of {@link passOn}. It ends only by throwing. */
  static async forward(source: Deno.Conn, target: Deno.Conn, before: Parameters<typeof passOn>[2]): Promise<never> {
    const [from, to] = [new Socket(source), new Socket(target)];
    await to.#write(await from.#read(GREETING_BYTES));
    const frames: Buffer[] = [];
    while (true) {
      const { flags, body } = await from.#readFrame();
      if (flags & COMMAND) await to.#write(frame(body, COMMAND));
      else frames.push(body);
      if (flags & (COMMAND | MORE)) continue;
      const added = await before(frames);
      if (added) await to.send(added);
      await to.send(frames.splice(0));
    }
  }

  send(frames: readonly Uint8Array[]): Promise<void> {
    return this.#write(Buffer.concat(frames.map((body, i) => frame(body, i < frames.length - 1 ? MORE : 0))));
  }

  async receive(): Promise<Buffer[]> {
    const frames: Buffer[] = [];
    for (let more = true; more;) {
      const { flags, body } = await this.#readFrame();
      frames.push(body);
      more = (flags & MORE) !== 0;
    }
    return frames;
  }

  close(): void {
    this.#connection.close();
  }

  async #readFrame(): Promise<{ flags: number; body: Buffer }> {
    const [flags] = await this.#read(1);
    const size = flags & LONG ? Number((await this.#read(8)).readBigUInt64BE()) : (await this.#read(1))[0];
    return { flags, body: await this.#read(size) };
  }

  async #read(size: number): Promise<Buffer> {
    const bytes = Buffer.alloc(size);
    for (let filled = 0; filled < size;) {
      const count = await this.#connection.read(bytes.subarray(filled));
      if (count === null) throw new Deno.errors.UnexpectedEof("The other end closed the connection");
      filled += count;
    }
    return bytes;
  }

  async #write(bytes: Uint8Array): Promise<void> {
    for (let sent = 0; sent < bytes.length;) sent += await this.#connection.write(bytes.subarray(sent));
  }
}
