/** The little of ZeroMQ's wire protocol (ZMTP 3.0, no security) that a Jupyter client needs. */
import { Buffer } from "node:buffer";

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

/** One connection that carries messages of several frames. */
export class Socket {
  readonly #connection: Deno.Conn;

  private constructor(connection: Deno.Conn) {
    this.#connection = connection;
  }

  /** Connects to a port of this machine. A SUB socket subscribes to everything. */
  static async connect(port: number, type: "DEALER" | "SUB"): Promise<Socket> {
    const connection = await Deno.connect({ hostname: "127.0.0.1", port });
    const socket = new Socket(connection);
    try {
      connection.setNoDelay(true);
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
