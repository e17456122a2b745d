// `createHistogram` and `monitorEventLoopDelay`.
import { now } from "node:internal/bindings/common";
import { outOfRange, wrongType } from "node:internal/errors";
import { checkInteger, checkObject } from "node:internal/option_checks";
import { Timeout } from "node:internal/timers/handles";

const toNumber = (value: unknown): unknown => (typeof value === "bigint" ? Number(value) : value);
// What an empty histogram has for its least value.
const NO_MINIMUM = 2 ** 63;

export class Histogram {
  // How often each value has come, once it is rounded down to so many bits.
  readonly #counts = new Map<number, number>();
  readonly #bits: number;
  readonly #highest: number;
  #exceeds = 0;
  #lastDelta?: number;

  constructor(options: { lowest?: unknown; highest?: unknown; figures?: unknown } = {}) {
    checkObject("options", options);
    const { lowest = 1, highest = Number.MAX_SAFE_INTEGER, figures = 3 } = options;
    this.#highest = checkInteger("options.highest", toNumber(highest), 2 * checkInteger("options.lowest", toNumber(lowest), 1));
    this.#bits = Math.ceil(Math.log2(2 * 10 ** checkInteger("options.figures", figures, 1, 5)));
  }

  #sum(weigh: (value: number) => number): number {
    return this.#counts.entries().reduce((total, [value, count]) => total + weigh(value) * count, 0);
  }

  get count(): number { return this.#sum(() => 1); }
  get exceeds(): number { return this.#exceeds; }
  get min(): number { return this.#counts.keys().reduce((a, b) => Math.min(a, b), NO_MINIMUM); }
  get max(): number { return this.#counts.keys().reduce((a, b) => Math.max(a, b), 0); }
  get mean(): number { return this.#sum(value => value) / this.count; }

  get stddev(): number {
    const { mean } = this;
    return Math.sqrt(this.#sum(value => (value - mean) ** 2) / this.count);
  }

  // At 0, 50, 75, 87.5 and so on, until the greatest value is reached.
  get percentiles(): Map<number, number> {
    const table = new Map<number, number>();
    const { max, count } = this;
    for (let rest = 100; count > 0 && table.values().every(value => value < max); rest /= 2) table.set(100 - rest, this.#at(100 - rest));
    return table.set(100, max);
  }

  #at(percent: number): number {
    let wanted = Math.max(Math.ceil((percent / 100) * this.count), 1);
    return [...this.#counts].sort(([a], [b]) => a - b).find(([, count]) => (wanted -= count) <= 0)?.[0] ?? 0;
  }

  percentile(percent: number): number {
    if (typeof percent !== "number") throw wrongType("percentile", "of type number", percent);
    if (!(percent > 0 && percent <= 100)) throw outOfRange("percentile", "> 0 && <= 100", percent);
    return this.#at(percent);
  }

  #add(value: number, count: number): void {
    const step = 2 ** Math.max(Math.floor(Math.log2(value)) + 1 - this.#bits, 0);
    const rounded = value - (value % step);
    if (value > this.#highest) this.#exceeds += count;
    else this.#counts.set(rounded, (this.#counts.get(rounded) ?? 0) + count);
  }

  record(value: number | bigint): void {
    this.#add(checkInteger("val", toNumber(value), 1), 1);
  }

  recordDelta(): void {
    const [before, time] = [this.#lastDelta, now()];
    this.#lastDelta = time;
    if (before !== undefined) this.record(Math.ceil((time - before) * 1e6) || 1);
  }

  add(other: Histogram): void {
    if (!(other instanceof Histogram)) throw wrongType("other", "an instance of RecordableHistogram", other);
    for (const [value, count] of new Map(other.#counts)) this.#add(value, count);
  }

  reset(): void {
    this.#counts.clear();
    this.#exceeds = 0;
    this.#lastDelta = undefined;
  }

  toJSON(): object {
    const { count, min, max, mean, exceeds, stddev } = this;
    return { count, min, max, mean, exceeds, stddev, percentiles: Object.fromEntries(this.percentiles) };
  }
}

export class DelayHistogram extends Histogram {
  readonly #resolution: number;
  #timer?: Timeout;

  constructor(options: { resolution?: unknown } = {}) {
    super();
    checkObject("options", options);
    this.#resolution = checkInteger("options.resolution", options.resolution === undefined ? 10 : options.resolution, 1);
  }

  enable(): boolean {
    const wasOff = this.#timer === undefined;
    this.#timer ??= new Timeout(() => this.recordDelta(), this.#resolution, [], true).unref();
    return wasOff;
  }

  disable(): boolean {
    const wasOn = this.#timer?.close() !== undefined;
    this.#timer = undefined;
    return wasOn;
  }

  [Symbol.dispose](): void {
    this.disable();
  }
}
