// Past each limit a script gets a RangeError, and can go on.
// test: stack 512
function attempt(name, f) {
  try { f(); console.log(name, "succeeded"); } catch (e) { console.log(name, e.name); }
}
attempt("string", () => "ab".padEnd(2 ** 30));
attempt("join", () => Array(2 ** 31).join("ab"));
attempt("array", () => Array(2 ** 32));
attempt("arguments", () => Math.max.apply(null, { length: 2 ** 31 }));
attempt("buffer", () => new Float64Array(2 ** 50));
attempt("BigInt", () => 3n ** 2n ** 40n);
const cyclic = [];
cyclic.push(cyclic);
attempt("flat", () => cyclic.flat(Infinity));
attempt("toJSON", () => JSON.stringify({ toJSON() { return [this]; } }));
const heir = {};
Object.setPrototypeOf(heir, new Proxy(heir, {}));
attempt("proxy", () => heir.missing);
