// `Blob` and `File`.
import { decodeUtf8, encodeUtf8 } from "node:internal/bindings/buffer";
import { kinds } from "node:internal/bindings/kinds";
import { bytesOf } from "node:internal/bytes";
import { checkType, invalidValue, missingArguments, wrongType } from "node:internal/errors";
import { ByteSource } from "node:internal/web/byte_source";
import { Brand, publish } from "node:internal/web/interfaces";
import { promised } from "node:internal/web/promises";
import { readableOver, type ReadableStream } from "node:internal/web/readable";
import type { Source } from "node:internal/web/source";
import { CLONE, defineHidden } from "node:internal/web/transfer";

interface BlobOptions {
  type?: unknown;
  endings?: unknown;
  lastModified?: unknown;
}

// The parts never change, so blobs share them.
interface Contents {
  parts: Uint8Array[];
  size: number;
  type: string;
}

const blobs = new Brand<Contents>("Blob");
const files = new Brand<{ name: string; lastModified: number }>("File");

function contents(parts: Uint8Array[], type: unknown): Contents {
  const text = `${type}`;
  const isPrintable = [...text].every(character => character >= " " && character <= "~");
  const size = parts.reduce((total, part) => total + part.length, 0);
  return { parts: parts.filter(part => part.length > 0), size, type: isPrintable ? text.toLowerCase() : "" };
}

function partsOf(source: unknown, hasNativeEndings: boolean): Uint8Array[] {
  if (ArrayBuffer.isView(source) || kinds.kindOf(source).endsWith("ArrayBuffer")) {
    return [bytesOf(source as ArrayBuffer).slice()];
  }
  const textOf = (text: string): string => (hasNativeEndings ? text.replaceAll("\r\n", "\n") : text);
  return blobs.find(source)?.parts ?? [encodeUtf8(textOf(`${source}`))];
}

function joined({ parts, size }: Contents): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(size);
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

// A tie rounds to the even number.
function positionIn(size: number, given: unknown): number {
  const number = +(given as number) || 0;
  const whole = Math.abs(number % 1) === 0.5 ? 2 * Math.round(number / 2) : Math.round(number);
  return whole < 0 ? Math.max(size + whole, 0) : Math.min(whole, size);
}

export class Blob {
  constructor(sources: Iterable<unknown> = [], options: BlobOptions | undefined = undefined) {
    if (Object(sources) !== sources || typeof sources[Symbol.iterator] !== "function") {
      throw wrongType("sources", "a sequence", sources);
    }
    const given = [...sources];
    if (options != null && typeof options !== "function") checkType("options", "object", options);
    const { endings = "transparent", type = "" } = options ?? {};
    const style = `${endings}`;
    if (style !== "transparent" && style !== "native") throw invalidValue("options.endings", style);
    blobs.attach(this, contents(given.flatMap(source => partsOf(source, style === "native")), type));
  }

  get size(): number { return blobs.of(this).size; }
  get type(): string { return blobs.of(this).type; }
  arrayBuffer(): Promise<ArrayBuffer> { return promised(() => joined(blobs.of(this)).buffer); }
  bytes(): Promise<Uint8Array> { return promised(() => joined(blobs.of(this))); }
  text(): Promise<string> { return promised(() => decodeUtf8(joined(blobs.of(this))).replace(/^\ufeff/, "")); }

  slice(start: unknown = 0, end: unknown = Infinity, type: unknown = ""): Blob {
    const { parts, size } = blobs.of(this);
    const [from, to] = [positionIn(size, start), positionIn(size, end)];
    let passed = 0;
    const kept = parts.map(part => {
      const before = passed;
      passed += part.length;
      return part.subarray(Math.max(from - before, 0), Math.max(to - before, 0));
    });
    return blobs.create(Blob, contents(kept, type));
  }

  stream(): ReadableStream {
    const parts = blobs.of(this).parts.values();
    const source = new ByteSource(0);
    return readableOver(source as Source, {
      pull() {
        const { value } = parts.next();
        if (value) return source.enqueue(value.slice());
        source.close();
        source.answerAfterClose();
      },
    });
  }
}

export class File extends Blob {
  constructor(...args: [sources: Iterable<unknown>, name: unknown, options?: BlobOptions]) {
    if (args.length < 2) throw missingArguments("fileBits", "fileName");
    const [sources, name, options] = args;
    super(sources, options);
    const { lastModified = Date.now() } = options ?? {};
    files.attach(this, { name: `${name}`.toWellFormed(), lastModified: Math.trunc(+(lastModified as number)) || 0 });
  }

  get name(): string { return files.of(this).name; }
  get lastModified(): number { return files.of(this).lastModified; }
}

Object.defineProperty(File, "length", { value: 2 });
publish(Blob, ({ size, type }) => ({ size, type }));
publish(File, ({ size, type, name, lastModified }) => ({ size, type, name, lastModified }));

defineHidden(Blob.prototype, CLONE, function (this: Blob): Blob {
  const file = files.find(this);
  return file ? files.attach(blobs.create(File, blobs.of(this)), file) : blobs.create(Blob, blobs.of(this));
});
