// `node:stream`.
import "node:events";
import { checkInteger } from "node:internal/option_checks";
import { Stream } from "node:internal/streams/base";
import { Duplex, PassThrough, Transform } from "node:internal/streams/duplex";
import { addAbortSignal, finished } from "node:internal/streams/finished";
import { tearDown } from "node:internal/streams/iteration";
import { defaultHighWaterMarks } from "node:internal/streams/life";
import { pipeline } from "node:internal/streams/pipeline";
import { finished as promiseFinished, pipeline as promisePipeline } from "node:internal/streams/promises";
import { Readable } from "node:internal/streams/readable";
import { isDestroyed, isDisturbed, isErrored, isReadable, isWritable } from "node:internal/streams/status";
import { Writable } from "node:internal/streams/writable";

const PROMISIFIED = Symbol.for("nodejs.util.promisify.custom");

function getDefaultHighWaterMark(objectMode?: boolean): number {
  return defaultHighWaterMarks[objectMode ? "objects" : "bytes"];
}

function setDefaultHighWaterMark(objectMode: boolean, value: number): void {
  defaultHighWaterMarks[objectMode ? "objects" : "bytes"] = checkInteger("value", value, 0);
}

export = Object.assign(Stream, {
  Stream,
  Readable,
  Writable,
  Duplex,
  Transform,
  PassThrough,
  addAbortSignal,
  destroy: tearDown,
  finished: Object.assign(finished, { [PROMISIFIED]: promiseFinished }),
  pipeline: Object.assign(pipeline, { [PROMISIFIED]: promisePipeline }),
  promises: { finished: promiseFinished, pipeline: promisePipeline },
  getDefaultHighWaterMark,
  setDefaultHighWaterMark,
  isDestroyed,
  isDisturbed,
  isErrored,
  isReadable,
  isWritable,
});
