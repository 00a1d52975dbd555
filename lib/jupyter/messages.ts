/** Jupyter's messages as the frames that carry them. */
import { Buffer } from "node:buffer";
import { createHmac } from "node:crypto";

export interface Header {
  readonly msg_id?: string;
  readonly msg_type?: string;
}

export interface Message {
  readonly type: string;
  /** The header of the request that it answers. */
  readonly parent?: Header;
  readonly content: Record<string, unknown>;
}

const DELIMITER = "<IDS|MSG>";

export function decode(frames: readonly Buffer[]): Message {
  const start = frames.findIndex((frame) => frame.length === DELIMITER.length && frame.toString() === DELIMITER);
  const [header, parent, content] = [2, 3, 5].map((offset) => JSON.parse(frames[start + offset].toString()));
  return { type: header.msg_type, parent, content };
}

/** The frames of a new message, signed with `key`. */
export function encode({ type, parent = {}, content }: Message, key: string): Buffer[] {
  // Older kernels ignore a message that lacks any of these fields.
  const header = {
    msg_id: crypto.randomUUID(),
    msg_type: type,
    session: "pasa",
    username: "pasa",
    date: new Date().toISOString(),
    version: "5.3",
  };
  const parts = [header, parent, {}, content].map((part) => JSON.stringify(part));
  const signature = createHmac("sha256", key).update(parts.join("")).digest("hex");
  return [DELIMITER, signature, ...parts].map((part) => Buffer.from(part));
}
