// `process.hrtime.bigint`, which is apart as it links the arithmetic of BigInts.
import { now } from "node:internal/bindings/common";
import { hrtime } from "node:internal/process/time";

Object.assign(hrtime, { bigint: (): bigint => BigInt(Math.round(now() * 1e6)) });
