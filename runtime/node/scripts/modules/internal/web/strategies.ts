// How a web stream measures its queue.
import { checkType, coded, invalidAmount } from "node:internal/errors";
import { checkObject } from "node:internal/option_checks";
import { Brand, publish } from "node:internal/web/interfaces";

export interface Strategy {
  highWaterMark?: number;
  size?(this: void, chunk: unknown): number;
}

export class SizedQueue<Item> {
  readonly highWaterMark: number;
  readonly #measure: (chunk: unknown) => number;
  #entries: { item: Item; size: number }[] = [];
  #total = 0;

  constructor(strategy: Strategy | null | undefined, usualMark: number) {
    if (strategy != null) checkObject("strategy", strategy);
    const { size = () => 1, highWaterMark = usualMark } = strategy ?? {};
    this.#measure = checkType("strategy.size", "function", size);
    this.highWaterMark = +highWaterMark;
    if (!(this.highWaterMark >= 0)) throw invalidAmount("strategy.highWaterMark", highWaterMark);
  }

  get isEmpty(): boolean { return this.#entries.length === 0; }
  get room(): number { return this.highWaterMark - this.#total; }
  get first(): Item { return this.#entries[0].item; }

  measure(chunk: unknown): number {
    const measure = this.#measure;
    return +measure(chunk);
  }

  push(item: Item, size: number): void {
    if (!(size >= 0 && size < Infinity)) throw invalidAmount("size", size);
    this.#entries.push({ item, size });
    this.#total += size;
  }

  unshift(item: Item, size: number): void {
    this.#entries.unshift({ item, size });
    this.#total += size;
  }

  shift(): Item {
    const { item, size } = this.#entries[0];
    this.#entries.shift();
    // Rounding could take it below zero.
    this.#total = Math.max(this.#total - size, 0);
    return item;
  }

  clear(): void {
    this.#entries = [];
    this.#total = 0;
  }
}

function markOf(init: Strategy): number {
  checkObject("init", init);
  if (init.highWaterMark === undefined) throw coded(TypeError, "ERR_MISSING_OPTION", "init.highWaterMark is required");
  return +init.highWaterMark;
}

const counting = new Brand<number>("CountQueuingStrategy");
const weighing = new Brand<number>("ByteLengthQueuingStrategy");
// Both functions are named `size`.
const MEASURES = [{ size: (): number => 1 }, { size: (chunk: ArrayBufferView): number => chunk.byteLength }];

export class CountQueuingStrategy {
  constructor(init: Strategy) { counting.attach(this, markOf(init)); }
  get highWaterMark(): number { return counting.of(this); }
  get size(): Strategy["size"] { return counting.of(this), MEASURES[0].size; }
}

export class ByteLengthQueuingStrategy {
  constructor(init: Strategy) { weighing.attach(this, markOf(init)); }
  get highWaterMark(): number { return weighing.of(this); }
  get size(): Strategy["size"] { return weighing.of(this), MEASURES[1].size; }
}

for (const Class of [CountQueuingStrategy, ByteLengthQueuingStrategy]) {
  publish(Class, ({ highWaterMark }) => ({ highWaterMark }));
}
