import { Kind, type Order } from "./model.js";
export * from "./model.js";

/** Round. */
export interface Circle { kind: Kind.Circle; radius: number }
export type Shape = Circle | { kind: Kind.Square; side: number } | { kind: "none" };
export type Step = { do: "call"; run: () => number } | { do: "fill"; data: Uint8Array };
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export type Outcome<T> = { ok: true; value: T } | { ok: false; error: string };
export type Limit = number | "auto";
export interface Self { "content-type": string; self: Self[]; [other: string]: unknown }

export const echo = (order: Order): Order => order;
export const show = (order: Order): string => JSON.stringify(order);
export const area = (shape: Shape, scale = 1): Outcome<number> =>
  shape.kind === "none" ? { ok: false, error: "no shape" } : { ok: true, value: scale * (shape.kind === Kind.Circle ? shape.radius : shape.side) };
export const steps = (): Step[] => [{ do: "call", run: () => 4 }, { do: "fill", data: Uint8Array.of(1) }];
export const perform = (step: Step): number => step.do === "call" ? step.run() : step.data.length;
export const parse = (text: string): Json => JSON.parse(text);
export const widen = (limit: Limit): Limit => limit === "auto" ? 0 : "auto";
export async function* count(to: number): AsyncGenerator<number> { for (let n = 1; n <= to; n++) yield n; }
export const tally = async (...words: string[]): Promise<Map<string, number>> => new Map(words.map(word => [word, word.length]));
export const version: number = 3;

abstract class Base<T> {
  protected items: T[] = [];
  add(item: T): number { return this.items.push(item); }
}

/** Keeps shapes. */
export class Canvas extends Base<Shape> {
  title = "untitled";
  private secret = 1;
  constructor(readonly width: number) { super(); }
  static square(): Canvas { return new Canvas(1); }
  get last(): Shape | undefined { return this.items.at(-1); }
}
