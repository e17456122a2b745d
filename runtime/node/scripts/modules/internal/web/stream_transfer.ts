// Transferring a stream: the one that takes over is joined to the old one, and each chunk is cloned on its way.
import { ReadableStream, type ReadableStreamDefaultReader } from "node:internal/web/readable";
import { type Clone, defineHidden, TRANSFER } from "node:internal/web/transfer";
import { TransformStream } from "node:internal/web/transform";
import { WritableStream } from "node:internal/web/writable";

interface Controller {
  enqueue(chunk: unknown): void;
  close(): void;
}

function takeOverReading(stream: ReadableStream, clone: Clone): ReadableStream {
  const reader = stream.getReader() as ReadableStreamDefaultReader;
  async function pull(controller: Controller): Promise<void> {
    const { done, value } = await reader.read();
    if (!done) return controller.enqueue(clone(value));
    reader.releaseLock();
    controller.close();
  }
  return new ReadableStream({ pull, cancel: (reason: unknown) => reader.cancel(reason) });
}

function takeOverWriting(stream: WritableStream, clone: Clone): WritableStream {
  const writer = stream.getWriter();
  return new WritableStream({
    write: (chunk: unknown) => writer.write(clone(chunk)),
    close: () => writer.close(),
    abort: (reason: unknown) => writer.abort(reason),
  });
}

defineHidden(ReadableStream.prototype, TRANSFER, function (this: ReadableStream, clone: Clone): object {
  return takeOverReading(this, clone);
});

defineHidden(WritableStream.prototype, TRANSFER, function (this: WritableStream, clone: Clone): object {
  return takeOverWriting(this, clone);
});

defineHidden(TransformStream.prototype, TRANSFER, function (this: TransformStream, clone: Clone): object {
  const readable = { value: takeOverReading(this.readable, clone) };
  const writable = { value: takeOverWriting(this.writable, clone) };
  return Object.create(TransformStream.prototype, { readable, writable });
});
