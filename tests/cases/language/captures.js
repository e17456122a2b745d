// What closures see of the variables around them, whether those are copied or shared.
const each = (name, run) => {
  const seen = [];
  for (let turn = 0; turn < 3; turn++) {
    try { seen.push(run(turn)); } catch (error) { seen.push(error.name); }
  }
  print(name, seen.join(" | "));
};

each("parameter", (n) => ((k) => () => k + 1)(n)());
each("two constants", (n) => { const a = n, b = n * 2; return (() => a + b)(); });
each("undefined is a value", (n) => { const a = n ? n : undefined; return String((() => a)()); });
each("assigned later", (n) => { var a; const get = () => a; const early = get(); a = n; return [early, get()]; });
each("assigned twice", (n) => { let a = n; const get = () => a; a++; return get(); });
each("assigned inside", (n) => { let a = n; const bump = () => a++; bump(); return a; });
each("assigned in a branch", (n) => { var a; if (n) a = n; return String((() => a)()); });
each("assigned in a loop", (n) => {
  const all = [];
  for (var i = 0; i <= n; i++) { var a = i; all.push(() => a); }
  return all.map((get) => get());
});
each("one for each turn", (n) => {
  const all = [];
  for (let i = 0; i <= n; i++) { const a = i * i; all.push(() => a, () => a + i); }
  return all.map((get) => get());
});
each("dead zone", (n) => { const get = () => a; if (n === 1) get(); const a = n; return get(); });
each("skipped by a case", (n) => {
  switch (n) {
    case 0: const a = 7;
    case 1: return (() => a)();
  }
  return "none";
});
each("skipped by a throw", (n) => {
  const fail = () => { if (n) throw 0; return 5; };
  try { var a = fail(); } catch {}
  return String((() => a)());
});
each("hoisted", (n) => { const early = String(get()); var a = n; return [early, get()]; function get() { return a; } });
each("recursive", (n) => { const sum = (k) => (k ? k + sum(k - 1) : 0); return sum(n + 2); });
each("named expression", (n) => (function down(k) { return k ? (() => down(k - 1))() : typeof down; })(n));
each("mapped arguments", (n) => (function (a) { const get = () => a; arguments[0] = 9; return get(); })(n));
each("defaults", (n) => ((a, get = () => a) => { var a = a + 1; return [a, get()]; })(n));
each("this", (n) => ({ n, get() { return (() => () => this.n)()(); } }).get());
each("far scopes", (a) => {
  a++;
  return ((b) => { b++; return ((c) => { c++; return ((d) => () => [a++, c++, d, (() => b++)()])(4); })(3); })(2)();
});
each("through a function that uses nothing", (a) => (() => (() => () => a)())()());
each("catch", (n) => { try { throw n; } catch (error) { return (() => error)(); } });
each("with", (n) => { const a = 1; with (n ? { a: n * 10 } : {}) return (() => a)(); });
each("eval", (n) => { const a = n; let b = 1; return (() => { const c = 2; return eval("b += a + c"); })() + b; });
each("generator", (n) => {
  const a = n;
  let b = 0;
  function* count(c) { for (let i = 0; i < 2; i++) { const d = i; yield () => [a, b++, c, d, i]; } }
  return [...count(8)].map((get) => get().join(""));
});
each("class", (n) => {
  const a = n;
  class Base { #b = a; static of() { return new Base(); } get b() { return this.#b; } }
  class Derived extends Base { constructor() { const start = () => super(); start(); } get b() { return super.b + a; } }
  return [Base.of().b, new Derived().b];
});

for (const n of [1, 2]) {
  (async (a) => {
    const b = await a;
    const get = () => [n, a, b];
    await 0;
    print("async", get());
  })(n * 10);
}
