// `node:stream/web`.
import {
  ReadableByteStreamController, ReadableStreamBYOBRequest, ReadableStreamDefaultController,
} from "node:internal/web/controllers";
import { ReadableStream, ReadableStreamBYOBReader, ReadableStreamDefaultReader } from "node:internal/web/readable";
import { ByteLengthQueuingStrategy, CountQueuingStrategy } from "node:internal/web/strategies";
import { TextDecoderStream, TextEncoderStream } from "node:internal/web/text";
import { TransformStream, TransformStreamDefaultController } from "node:internal/web/transform";
import {
  WritableStream, WritableStreamDefaultController, WritableStreamDefaultWriter,
} from "node:internal/web/writable";

export = {
  ByteLengthQueuingStrategy,
  CountQueuingStrategy,
  ReadableByteStreamController,
  ReadableStream,
  ReadableStreamBYOBReader,
  ReadableStreamBYOBRequest,
  ReadableStreamDefaultController,
  ReadableStreamDefaultReader,
  TextDecoderStream,
  TextEncoderStream,
  TransformStream,
  TransformStreamDefaultController,
  WritableStream,
  WritableStreamDefaultController,
  WritableStreamDefaultWriter,
};
