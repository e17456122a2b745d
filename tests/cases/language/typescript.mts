// Types are stripped; enums, namespaces and parameter properties run.
import { Shape, type Size, unit } from "./modules/shapes.mts";
import type { Absent } from "./modules/absent.mts";

enum Level { Low, Mid = Low + 5, High, Name = "name" }
namespace Outer.Inner {
    export const base = 10;
    export function twice(n: number): number { return n * 2 + base }
    export interface Ignored {}
}
declare const ambient: number;

abstract class Base<T> {
    declare untouched: string;
    constructor(protected readonly id: T) {}
    abstract area(): number;
}
class Square extends Base<string> implements Shape {
    constructor(public size: Size = unit) { super("square") }
    area(scale?: number): number;
    area(scale = 1) { return this.size! ** 2 * scale }
}

let count: unknown = 1;
(count as number)++;
console.log(Level, Outer.Inner.twice(<number>count), new Square(), new Square(3).area(2) satisfies number);
console.log(typeof ambient, ((x: number) => x + 1)("never trusted" as any));
