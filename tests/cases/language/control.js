// Jumps through `finally`, `switch`, and the cleanup of iterators and resources.
const log = console.log;

function jumps() {
    const trail = [];
    outer: for (let i = 0; i < 4; i++) {
        try {
            try {
                if (i === 0) continue;
                if (i === 1) throw "thrown";
                for (;;) { if (i === 2) continue outer; return trail }
            } finally { trail.push("inner" + i) }
        } catch (error) { trail.push(error) } finally { trail.push("outer" + i) }
    }
}
log(jumps().join());
log((function () { try { return 1 } finally { return 2 } })(), (function (x) { try { return x } finally { x = 2 } })(1));

function classify(value) {
    let trail = "";
    switch (value) { case 0: trail += "a"; case 1: trail += "b"; break; default: trail += "d"; case 2: trail += "c"; break; case 1: trail += "never" }
    switch (value) { case "1": return trail + "s"; case trail.length: return trail + "n" }
    return trail;
}
log([0, -0, 1, 2, 1.5, "1"].map(classify).join());

const noisy = name => ({ [Symbol.iterator]: () => ({ next: () => ({ value: name }), return() { log("close", name); return {} } }) });
loops: for (const a of noisy("a")) for (const b of noisy("b")) break loops;
try { for (const c of noisy("c")) throw c } catch (error) { log("caught", error) }
const [first, , ...[]] = [1, 2, 3], [second = 0] = noisy("d"), { a = first, ...others } = { b: 2, c: 3 };
log(first, second, a, others);
const growing = [1];
for (const item of growing) if (item < 3) growing.push(item + 1);
log(growing, null?.a.b(), growing?.at?.(-1), growing.none ??= "set");

const resource = (name, fails) => ({ [Symbol.dispose]() { log("dispose", name); if (fails) throw name } });
try {
    using one = resource("one", true), none = null, two = resource("two");
    throw "body";
} catch (error) { log(error.name, error.error, error.suppressed) }
