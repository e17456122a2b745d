// `FileHandle`'s `readLines`.
import readline = require("node:readline");
import type { Options } from "node:internal/bindings/reading";
import { FileHandle } from "node:internal/fs/handle";
import "node:internal/fs/streams";

const { createInterface } = readline as unknown as { createInterface(options: Options): unknown };

function readLines(this: FileHandle, options?: Options): unknown {
  return createInterface({ input: this.createReadStream(options), crlfDelay: Infinity });
}

Object.defineProperty(FileHandle.prototype, "readLines", { value: readLines, writable: true, configurable: true });
