// Streams over descriptors that may block: standard input, and the pipes of a child process.
"use strict";
const { Buffer } = require("node:buffer");
const { Readable, Writable } = require("node:stream");
const { whenReady } = require("node:internal/loop");
const { files } = globalThis["jsmelt:node"];

// A pipe that is ready takes at least this much without blocking.
const ATOMIC_WRITE = 512;
const space = Buffer.alloc(65536);

// What a ready descriptor has, or `null` at its end.
function readSome(descriptor) {
  const count = files.read(descriptor, space);
  return count > 0 ? Buffer.from(space.subarray(0, count)) : null;
}

// Writes to a ready descriptor, and returns what is left.
function writeSome(descriptor, bytes) {
  files.write(descriptor, bytes.subarray(0, ATOMIC_WRITE));
  return bytes.subarray(ATOMIC_WRITE);
}

// While it is paused, the stream does not keep the program running.
function readPipe(descriptor, closes) {
  let watcher = {};
  const stream = new Readable({
    read() {
      watcher = whenReady(descriptor, () => {
        try {
          this.push(readSome(descriptor));
        } catch (error) {
          this.destroy(error);
        }
      });
    },
    destroy(error, done) {
      watcher.cancelled = true;
      if (closes) files.close(descriptor);
      done(error);
    },
  });
  return Object.assign(stream, {
    fd: descriptor,
    ref() { watcher.referenced = true; return this; },
    unref() { watcher.referenced = false; return this; },
    resume() { return Readable.prototype.resume.call(this.ref()); },
    pause() { return Readable.prototype.pause.call(this.unref()); },
  });
}

function writePipe(descriptor) {
  let watcher = {};
  function send(bytes, done) {
    watcher = whenReady(~descriptor, () => {
      try {
        bytes = writeSome(descriptor, bytes);
      } catch (error) {
        return done(error);
      }
      return bytes.length > 0 ? send(bytes, done) : done();
    });
  }
  return new Writable({
    write(chunk, encoding, done) { send(chunk, done); },
    destroy(error, done) {
      watcher.cancelled = true;
      files.close(descriptor);
      done(error);
    },
  });
}

module.exports = { readSome, writeSome, readPipe, writePipe };
