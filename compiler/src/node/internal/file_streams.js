// Streams over files, and `process.stdin`.
"use strict";
const fs = require("node:fs");
const { Buffer } = require("node:buffer");
const { Readable, Writable } = require("node:stream");
const { readPipe } = require("node:internal/pipes");

const toOptions = options => (typeof options === "string" ? { encoding: options } : options ?? {});

// Gives a stream the methods that open and close its file.
function ownFile(stream, path, { fd, flags, mode, autoClose = true }) {
  return Object.assign(stream, {
    path,
    fd: fd ?? null,
    close(callback) { return this.destroy().once("close", callback ?? (() => {})); },
    _construct(done) {
      if (this.fd !== null) return done();
      return fs.open(path, flags, mode, (error, descriptor) => {
        if (error) return done(error);
        this.emit("open", this.fd = descriptor);
        this.emit("ready");
        return done();
      });
    },
    _destroy(error, done) {
      if (this.fd !== null && autoClose) fs.closeSync(this.fd);
      done(error);
    },
  });
}

// These are plain functions, as packages that wrap `fs` call them without `new`.
function ReadStream(path, options) {
  const { start, end = Infinity, highWaterMark = 65536, encoding } = options = toOptions(options);
  Readable.call(ownFile(this, path, options), { highWaterMark, encoding });
  Object.assign(this, {
    bytesRead: 0,
    _read() {
      const position = (start ?? 0) + this.bytesRead, chunk = Buffer.alloc(Math.max(Math.min(highWaterMark, end + 1 - position), 0));
      fs.read(this.fd, chunk, 0, chunk.length, start === undefined ? null : position, (error, count) => {
        if (error) return this.destroy(error);
        this.bytesRead += count;
        return this.push(count > 0 ? chunk.subarray(0, count) : null);
      });
    },
  });
}

function WriteStream(path, options) {
  options = { flags: "w", ...toOptions(options) };
  Writable.call(ownFile(this, path, options), { defaultEncoding: options.encoding });
  Object.assign(this, {
    bytesWritten: 0,
    _write(chunk, encoding, done) {
      fs.write(this.fd, chunk, 0, chunk.length, options.start === undefined ? null : options.start + this.bytesWritten, (error, count) => {
        this.bytesWritten += count ?? 0;
        done(error);
      });
    },
  });
}

const stdin = readPipe(0, false);
if (require("node:tty").isatty(0)) stdin.isTTY = true;

Object.setPrototypeOf(ReadStream.prototype, Readable.prototype);
Object.setPrototypeOf(WriteStream.prototype, Writable.prototype);
Object.assign(fs, {
  ReadStream, WriteStream,
  createReadStream: (path, options) => new ReadStream(path, options),
  createWriteStream: (path, options) => new WriteStream(path, options),
});
module.exports = { stdin };
