// Calls that push no frame show in a trace like any other.
const show = (error) => print(error.stack.split("\n").slice(1).map((line) => line.trim()).join(", "));

class Node {
  constructor(next) {
    this.next = next;
    this.size = next.size + 1;
  }
  get last() {
    return this.next.next.value;
  }
  walk(steps) {
    return steps ? this.walk(steps - 1)
      : this.last;
  }
}
class Leaf extends Node {
  constructor(next) {
    super(next);
  }
}
function leaf(next) {
  return new Leaf(next);
}
function twice(next) {
  leaf({ size: 0 });
  return leaf(next);
}
function mark() {
  return new Error("here");
}
function hidden(trimmed) {
  Error.captureStackTrace(trimmed, hidden);
  return trimmed;
}
function sum(a, b) {
  return a +
    b * 2;
}
function main() {
  for (let turn = 0; turn < 2; turn++) {
    try { twice(null); } catch (error) { show(error); }
    try { twice({ size: 0 }).walk(2); } catch (error) { show(error); }
    show([1].map(() => mark())[0]);
    show(hidden({}));
    sum(1, { valueOf() { show(mark()); } });
  }
}
main();
