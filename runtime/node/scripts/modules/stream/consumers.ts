// `node:stream/consumers`: each function reads a stream to its end.
import { Buffer } from "node:internal/bindings/buffer";
import { wrongType } from "node:internal/errors";
import { bytesOf } from "node:internal/fs/bytes";
import { Blob } from "node:internal/web/blob";

type Source = AsyncIterable<string | ArrayBuffer | ArrayBufferView>;

export async function buffer(source: Source): Promise<Buffer> {
  const parts: Buffer[] = [];
  for await (const chunk of source) {
    if (ArrayBuffer.isView(chunk)) parts.push(bytesOf(chunk));
    else parts.push(chunk instanceof ArrayBuffer ? bytesOf(new Uint8Array(chunk)) : Buffer.from(String(chunk), "utf8"));
  }
  return Buffer.concat(parts);
}

export async function blob(source: Source): Promise<Blob> {
  return new Blob([await buffer(source)]);
}

export async function bytes(source: Source): Promise<Uint8Array> {
  return new Uint8Array(await buffer(source));
}

export async function arrayBuffer(source: Source): Promise<ArrayBufferLike> {
  return (await bytes(source)).buffer;
}

async function* textual(source: Source): Source {
  for await (const chunk of source) {
    if (typeof chunk === "string" || ArrayBuffer.isView(chunk) || chunk instanceof ArrayBuffer) yield chunk;
    else throw wrongType("input", "an instance of SharedArrayBuffer, ArrayBuffer or ArrayBufferView", chunk);
  }
}

export async function text(source: Source): Promise<string> {
  const whole = (await buffer(textual(source))).toString("utf8");
  return whole.startsWith("\ufeff") ? whole.slice(1) : whole;
}

export async function json(source: Source): Promise<unknown> {
  return JSON.parse(await text(source));
}
