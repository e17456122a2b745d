// Shows a test what is written to standard output or standard error, and counts the writes.
"use strict";
const originals = new Map();

function hijack(stream, listener) {
  const { write } = stream;
  originals.set(stream, write);
  stream.writeTimes = 0;
  stream.write = (data, callback) => {
    try {
      listener(data);
    } catch (error) {
      process.nextTick(() => { throw error; });
    }
    write.call(stream, data, callback);
    stream.writeTimes++;
  };
}

function restore(stream) {
  stream.write = originals.get(stream);
  delete stream.writeTimes;
}

exports.hijackStdout = listener => hijack(process.stdout, listener);
exports.hijackStderr = listener => hijack(process.stderr, listener);
exports.restoreStdout = () => restore(process.stdout);
exports.restoreStderr = () => restore(process.stderr);
