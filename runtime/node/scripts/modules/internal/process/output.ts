// `process.stdout` and `process.stderr`.
import base = require("node:process");
import tty = require("node:tty");
import { hooks } from "node:internal/bindings/common";
import type { EventEmitter } from "node:internal/events/emitter";
import { StandardStream } from "node:internal/standard_stream";

function open(descriptor: number): StandardStream {
  if (!tty.isatty(descriptor)) return new StandardStream(descriptor);
  const stream = new tty.WriteStream(descriptor);
  const refresh = (): void => stream._refreshSize();
  // It is an emitter in any program that can add a listener.
  const emitter = base as unknown as EventEmitter;
  return stream.on("newListener", (name: unknown) => {
    if (name === "resize" && !emitter.listeners("SIGWINCH").includes(refresh)) emitter.on("SIGWINCH", refresh);
  });
}

const [stdout, stderr] = [open(1), open(2)];
const plainWrite = StandardStream.prototype.write;

export const process = Object.assign(base, { stdout, stderr });

/** Where the global console writes. */
export const consoleStreams = { stdout, stderr };

// A script can cork a stream, or replace it or its `write`.
hooks.consoleWriter = descriptor => {
  const stream = descriptor === 1 ? consoleStreams.stdout : consoleStreams.stderr;
  const isPlain = stream.write === plainWrite && stream.writableCorked === 0 && stream.fd === descriptor;
  return isPlain ? undefined : text => stream.write(text);
};

hooks.clearConsole = () => {
  const stream = consoleStreams.stdout as StandardStream & { isTTY?: boolean };
  return Boolean(stream.isTTY) && stream.write("\x1b[1;1H\x1b[0J");
};
