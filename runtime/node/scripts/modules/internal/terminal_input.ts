// `tty.ReadStream`, and `process.stdin`.
import { signalling } from "node:internal/bindings/signals";
import { terminal } from "node:internal/bindings/terminal";
import { checkInteger } from "node:internal/option_checks";
import { Pipe, readPipe, stopsWhenPaused } from "node:internal/pipes";

export class ReadStream extends Pipe {
  isRaw = false;
  isTTY = true;

  constructor(descriptor: number) {
    super(checkInteger("fd", descriptor, 0, 2 ** 31 - 1), descriptor > 2, { writable: false });
    stopsWhenPaused(this);
  }

  setRawMode(isRaw: unknown): this {
    try {
      signalling.setRawMode(this.fd ?? -1, Boolean(isRaw));
      this.isRaw = Boolean(isRaw);
    } catch (error) {
      this.emit("error", error);
    }
    return this;
  }
}

export function openInput(): Pipe {
  return terminal.isTerminal(0) ? new ReadStream(0) : readPipe(0, false);
}
