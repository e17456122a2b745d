// Files as the web's objects: `FileHandle`'s `readableWebStream`, and `fs.openAsBlob`.
import { constants, readWhole, toPath } from "node:internal/bindings/reading";
import { checkType } from "node:internal/errors";
import { checkOptions } from "node:internal/fs/checks";
import { define, fs } from "node:internal/fs/exports";
import { FileHandle } from "node:internal/fs/handle";
import { just, promiseOf } from "node:internal/fs/work";
import { Blob } from "node:internal/web/blob";
import { ByteSource } from "node:internal/web/byte_source";
import { invalidState } from "node:internal/web/interfaces";
import { readableOver, type ReadableStream } from "node:internal/web/readable";
import type { Source } from "node:internal/web/source";

const PIECE = 16384;
const streamed = new WeakSet<FileHandle>();

function readableWebStream(this: FileHandle, options: unknown = {}): ReadableStream {
  if (this.fd < 0) throw invalidState("The FileHandle is closed", Error);
  if (streamed.has(this)) throw invalidState("The FileHandle is locked", Error);
  const closes: boolean = checkType("options.autoClose", "boolean", checkOptions("options", options).autoClose ?? false);
  const source = new ByteSource(0, PIECE);
  const finish = (): unknown => closes && this.close();
  streamed.add(this);
  this.once("close", () => void source.cancel(undefined));
  return readableOver(source as Source, {
    pull: async () => {
      const { bytesRead } = (await this.read(source.invitation?.view)) as { bytesRead: number };
      if (!source.isOpen) return;
      if (bytesRead === 0) source.close();
      const finished = bytesRead === 0 && finish();
      source.respond(bytesRead);
      await finished;
    },
    cancel: finish,
  });
}

Object.defineProperty(FileHandle.prototype, "readableWebStream", { value: readableWebStream, writable: true, configurable: true });

// The blob holds what the file had when it was opened.
define(fs, "openAsBlob", async (path: unknown, options: unknown = {}) => {
  const type: string = checkType("options.type", "string", checkOptions("options", options).type ?? "");
  return new Blob([await promiseOf(just(readWhole, toPath(path), constants.O_RDONLY))], { type });
});
