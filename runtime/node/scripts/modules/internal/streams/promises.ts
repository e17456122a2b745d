// `node:stream/promises`.
import { checkType } from "node:internal/errors";
import { finished as watch, type FinishedOptions } from "node:internal/streams/finished";
import { isIterable } from "node:internal/streams/iteration";
import { type PipelineOptions, runPipeline } from "node:internal/streams/pipeline";
import { type AnyStream, isStream, webStreams } from "node:internal/streams/status";

export function pipeline(...stages: unknown[]): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const last = stages.at(-1);
    const hasOptions = typeof last === "object" && last !== null && !isStream(last) && !isIterable(last) && !webStreams.isAny(last);
    const options = hasOptions ? (stages.pop() as PipelineOptions) : {};
    runPipeline(stages, options, (error, value) => (error ? reject(error) : resolve(value)));
  });
}

export function finished(stream: AnyStream, options?: FinishedOptions & { cleanup?: boolean }): Promise<void> {
  const cleansUp = options?.cleanup && checkType("cleanup", "boolean", options.cleanup);
  return new Promise((resolve, reject) => {
    const stopWatching = watch(stream, options, error => {
      if (cleansUp) stopWatching();
      if (error) reject(error);
      else resolve();
    });
  });
}
