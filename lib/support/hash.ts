/** Names for plain data that depend on its content alone. */
import { sha256 as hash } from "npm:@noble/hashes@2.5.1/sha2.js";
import { bytesToHex, utf8ToBytes } from "npm:@noble/hashes@2.5.1/utils.js";

type Content = string | ArrayBufferView;

/** The SHA-256 hash of these parts in a row. */
export function sha256Bytes(...parts: Content[]): Uint8Array {
  const state = hash.create();
  for (const part of parts) {
    state.update(
      typeof part === "string" ? utf8ToBytes(part) : new Uint8Array(part.buffer, part.byteOffset, part.byteLength),
    );
  }
  return state.digest();
}

/** The same in hexadecimal. */
export function sha256(...parts: Content[]): string {
  return bytesToHex(sha256Bytes(...parts));
}

/** JSON with sorted keys. A typed array stands as its hash, so that a large model costs little. */
export function canonical(data: unknown): string {
  return JSON.stringify(data, (_, value) => {
    if (ArrayBuffer.isView(value)) return `${value.constructor.name}:${sha256(value)}`;
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.keys(value).sort().map((name) => [name, value[name]]));
  });
}

/** 128 bits that tell this data from any other. */
export function digestOf(data: unknown): string {
  return sha256(canonical(data)).slice(0, 32);
}
