// Marks, measures and timed functions, and the observers that hear of them.
import { structuredClone } from "node:internal/clone";
import { checkType, coded, illegalConstructor, invalidValue, missingArguments, wrongType } from "node:internal/errors";
import { checkObject, isThenable } from "node:internal/option_checks";
import { milestones, performance } from "node:internal/performance/clock";
import { Histogram } from "node:internal/performance/histogram";
import { Immediate } from "node:internal/timers/handles";
import { domException } from "node:internal/utility_checks";
import { Brand, publish } from "node:internal/web/interfaces";

interface Fields {
  name: string;
  entryType: string;
  startTime: number;
  duration: number;
  detail: unknown;
}

interface MeasureOptions {
  start?: string | number;
  end?: string | number;
  duration?: number;
  detail?: unknown;
}

const TYPES = ["function", "mark", "measure", "resource"];
export const entries = new Brand<Fields>("PerformanceEntry");
const lists = new Brand<PerformanceEntry[]>("PerformanceObserverEntryList");
// What is kept, in the order of its making.
let timeline: PerformanceEntry[] = [];
const listeners = new Set<(entry: PerformanceEntry) => void>();

export class PerformanceEntry {
  // A script can make only a mark.
  constructor() {
    if (!(this instanceof PerformanceMark)) throw illegalConstructor();
  }

  get name(): string { return entries.of(this).name; }
  get entryType(): string { return entries.of(this).entryType; }
  get startTime(): number { return entries.of(this).startTime; }
  get duration(): number { return entries.of(this).duration; }
  get detail(): unknown { return entries.of(this).detail; }
  toJSON(): Fields { return { ...entries.of(this) }; }
}

export class PerformanceMeasure extends PerformanceEntry {}

function checkTime(name: string, time: number): number {
  if (checkType(name, "number", time) < 0) throw coded(TypeError, "ERR_PERFORMANCE_INVALID_TIMESTAMP", `${time} is not a valid timestamp`);
  return time;
}

const copyOf = (detail: unknown): unknown => (detail == null ? null : structuredClone(detail));

export class PerformanceMark extends PerformanceEntry {
  constructor(...args: [name: unknown, options?: { startTime?: number; detail?: unknown }]) {
    const [name, options] = [needed("name", args), args[1]];
    if (options != null) checkObject("options", options);
    const startTime = checkTime("startTime", options?.startTime ?? performance.now());
    super();
    entries.attach(this, { name, entryType: "mark", startTime, duration: 0, detail: copyOf(options?.detail) });
  }
}

export function keep(entry: PerformanceEntry): void {
  timeline.push(entry);
}

/** Resources are kept only while there is room, and timed functions never. */
export function announce(entry: PerformanceEntry): PerformanceEntry {
  if (entry.entryType === "mark" || entry.entryType === "measure") keep(entry);
  for (const listener of listeners) listener(entry);
  return entry;
}

function timeOf(mark: string | number): number {
  if (typeof mark === "number") return checkTime("mark", mark);
  const name = `${mark}`;
  if (Object.hasOwn(milestones, name)) return milestones[name];
  const found = timeline.findLast(entry => entry.entryType === "mark" && entry.name === name);
  if (!found) throw domException(`The "${name}" performance mark has not been set`, "SyntaxError", 12);
  return found.startTime;
}

function measure(name: string, first?: string | MeasureOptions, last?: string): PerformanceEntry {
  checkType("name", "string", name);
  const hasOptions = typeof first === "object" && first !== null;
  const { start, end = last, duration, detail }: MeasureOptions = hasOptions ? first : { start: first ?? undefined };
  if (hasOptions && (start ?? first.end) !== undefined && (last !== undefined || ![start, end, duration].includes(undefined))) {
    throw coded(TypeError, "ERR_PERFORMANCE_MEASURE_INVALID_OPTIONS", "A measure takes at most two of a start, an end and a duration");
  }
  const hasLength = duration !== undefined;
  const endTime = end !== undefined ? timeOf(end) : start !== undefined && hasLength ? timeOf(start) + timeOf(duration) : performance.now();
  const startTime = start !== undefined ? timeOf(start) : end !== undefined && hasLength ? endTime - timeOf(duration) : 0;
  return announce(entries.create(PerformanceMeasure, { name, entryType: "measure", startTime, duration: endTime - startTime, detail: copyOf(detail) }));
}

type Timed = (this: unknown, ...args: unknown[]) => unknown;

export function timerify(original: Timed, options: { histogram?: Histogram } = {}): Timed {
  checkType("fn", "function", original);
  checkObject("options", options);
  const { histogram } = options;
  if (histogram !== undefined && !(histogram instanceof Histogram)) throw wrongType("options.histogram", "an instance of RecordableHistogram", histogram);
  function timed(this: unknown, ...args: unknown[]): unknown {
    const startTime = performance.now();
    const finish = (): void => {
      const duration = performance.now() - startTime;
      histogram?.record(Math.ceil(duration * 1e6) || 1);
      announce(Object.assign(entries.create(PerformanceEntry, { name: original.name, entryType: "function", startTime, duration, detail: args }), args));
    };
    const result: unknown = new.target ? Reflect.construct(original, args, original) : Reflect.apply(original, this, args);
    if (!new.target && isThenable(result)) return Promise.resolve(result).finally(finish);
    finish();
    return result;
  }
  return Object.defineProperties(timed, { length: { value: original.length }, name: { value: `timerified ${original.name}` } });
}

function chosen(all: PerformanceEntry[], name?: unknown, type?: unknown): PerformanceEntry[] {
  const fits = (entry: PerformanceEntry): boolean => (name === undefined || entry.name === `${name}`) && (type === undefined || entry.entryType === `${type}`);
  return all.filter(fits).sort((a, b) => a.startTime - b.startTime);
}

function needed(name: string, args: unknown[]): string {
  if (args.length === 0) throw missingArguments(name);
  return `${args[0]}`;
}

export class PerformanceObserverEntryList {
  constructor() { throw illegalConstructor(); }
  getEntries(): PerformanceEntry[] { return chosen(lists.of(this)); }
  getEntriesByName(...args: unknown[]): PerformanceEntry[] { return chosen(lists.of(this), needed("name", args), args[1]); }
  getEntriesByType(...args: unknown[]): PerformanceEntry[] { return chosen(lists.of(this), undefined, needed("type", args)); }
}

export class PerformanceObserver {
  readonly #callback: (list: PerformanceObserverEntryList, observer: PerformanceObserver) => void;
  #types: string[] = [];
  #pending: PerformanceEntry[] = [];

  constructor(callback: (list: PerformanceObserverEntryList, observer: PerformanceObserver) => void) {
    this.#callback = checkType("callback", "function", callback);
  }

  static get supportedEntryTypes(): readonly string[] {
    return Object.freeze([...TYPES]);
  }

  readonly #hear = (entry: PerformanceEntry): void => {
    if (!this.#types.includes(entry.entryType) || this.#pending.push(entry) > 1) return;
    new Immediate(() => this.#pending.length > 0 && this.#callback(lists.create(PerformanceObserverEntryList, this.takeRecords()), this), []);
  };

  observe(options: { entryTypes?: string[]; type?: string; buffered?: boolean } = {}): void {
    checkObject("options", options);
    const { entryTypes, type, buffered } = options;
    if (entryTypes === undefined && type === undefined) throw missingArguments("options.entryTypes", "options.type");
    if (entryTypes != null && type != null) throw invalidValue("options.entryTypes", entryTypes, "cannot be set with options.type");
    if (entryTypes !== undefined && !Array.isArray(entryTypes)) throw wrongType("options.entryTypes", "an instance of Array", entryTypes);
    this.#types = entryTypes ? [...entryTypes] : [...this.#types, `${type}`];
    listeners.add(this.#hear);
    if (buffered && type !== undefined) chosen(timeline, undefined, type).forEach(this.#hear);
  }

  disconnect(): void {
    listeners.delete(this.#hear);
    this.#types = [];
    this.#pending = [];
  }

  takeRecords(): PerformanceEntry[] {
    return this.#pending.splice(0);
  }
}

export function clear(type: string, name: unknown): void {
  const gone = new Set(chosen(timeline, name === undefined ? name : `${name}`, type));
  timeline = timeline.filter(entry => !gone.has(entry));
}

for (const Class of [PerformanceEntry, PerformanceMark, PerformanceMeasure]) publish(Class, entry => entry.toJSON());
publish(PerformanceObserver);
publish(PerformanceObserverEntryList);

Object.assign(performance, {
  clearMarks: (name?: unknown): void => clear("mark", name),
  clearMeasures: (name?: unknown): void => clear("measure", name),
  getEntries: (): PerformanceEntry[] => chosen(timeline),
  getEntriesByName: (...args: unknown[]): PerformanceEntry[] => chosen(timeline, needed("name", args), args[1]),
  getEntriesByType: (...args: unknown[]): PerformanceEntry[] => chosen(timeline, undefined, needed("type", args)),
  mark: (...args: ConstructorParameters<typeof PerformanceMark>): PerformanceEntry => announce(new PerformanceMark(...args)),
  measure,
  timerify,
});
