// Number formatting and parsing, with the ties and limits where rounding goes wrong.
function attempt(f) { try { return f(); } catch (e) { return e.name + ": " + e.message; } }
[0, -0, 0.5, 1.5, 2.5, -2.5, 1.005, 1.45, 0.000001234, 123456.789, 999.995, 1e21, 5e-324, -1e-9, NaN].forEach(function (n) {
  console.log(n.toFixed(0), n.toFixed(2), n.toExponential(), n.toExponential(1), n.toPrecision(1), n.toPrecision(7));
});
[0.1, -255.5, 1 / 3, 2 ** 53, 1e21, 0.999999999999].forEach(function (n) {
  console.log(n.toString(2), n.toString(7), n.toString(36));
});
console.log((1234567.891).toLocaleString(), (-0.00049).toLocaleString(), (1000).toLocaleString("en-US", { minimumFractionDigits: 2 }));
console.log(attempt(() => (1).toFixed(101)), attempt(() => (1).toString(1)), attempt(() => (1).toPrecision(0)));
console.log(["12px", " -0x1F", "", "1e3", "9007199254740993", "-0"].map(text => parseInt(text)), parseInt("z", 36), parseInt("2", 2));
console.log(["1.5e3x", ".5", "5.", "-.e1", "1e", "-Infinityx", "\u00a0 7"].map(text => parseFloat(text)));
console.log([0.5, -0.5, 2.5, -2.5, 0.49999999999999994, 2 ** 52 + 1].map(Math.round), Math.max(), Math.min(0, -0), Math.hypot(3, 4, 12));
console.log(Math.f16round(1.337), Math.f16round(65520), Math.fround(1.1), Math.clz32(1), Math.imul(0xffffffff, 5), Math.sign(-3));
