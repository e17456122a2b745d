// test: quick
// The less common options and arguments of util, console, Buffer, crypto, url and the encoders.
process.noDeprecation = true;
const crypto = require("node:crypto");
const querystring = require("node:querystring");
const url = require("node:url");
const util = require("node:util");
const { StringDecoder } = require("node:string_decoder");
const { inspect, types } = util;

function show(...actions) {
  for (const action of actions) {
    try {
      console.log(action());
    } catch (error) {
      console.log(error.name, error.code);
    }
  }
}

class Base { get inherited() { return 1; } }
const accessors = { get a() { return 1; }, get b() { return { c: 2 }; }, set b(_) {}, get d() { throw 5; } };
const nested = { list: [1, 2, { deep: "some text that is long" }], map: new Map([["key", { a: 1 }]]) };
const custom = { [inspect.custom]: (depth, options) => [depth, options.extra, options.breakLength, options.stylize("x", "number")] };
show(
  () => inspect([[1], new Base(), Uint8Array.of(1), () => {}], { showHidden: true }),
  ...[true, "get", "set"].map(getters => () => inspect(accessors, { getters })),
  () => inspect([1234567.891234, -1234n, 1e21, 123], { numericSeparator: true }),
  () => inspect(nested, { compact: true, breakLength: 30 }),
  () => inspect({ a: 1, c: 3, b: 2 }, { sorted: (a, b) => (a < b ? 1 : -1) }),
  () => inspect(custom, { depth: null, extra: 1, breakLength: 99, colors: true }),
  () => inspect(Buffer.of(1), { customInspect: false }),
  () => inspect([[]], true, 0),
  () => util.format("%o %j %s", [1], (loop => (loop.a = loop))({}), { [Symbol.toPrimitive]: () => "primitive" }),
  () => util.formatWithOptions({ depth: 0, numericSeparator: true }, "%d", 12345, nested),
  () => [util.styleText(["red", "none", "bold"], "a\x1b[39mb", { validateStream: false })],
  () => [util.styleText("#f80", "a", { validateStream: false })],
  () => util.styleText("red", 1),
  () => [types.isDate({ [Symbol.toStringTag]: "Date" }), types.isMap(new (class extends Map {})()), types.isProxy(new Proxy({}, {}))],
  () => util.promisify(function named() {}).name,
  () => util.parseArgs({ options: { a: { type: "number" } } }),
  () => util.parseArgs({ args: ["--no-a"], allowNegative: true, options: { a: { type: "string" } } }),
  () => console.table([{ a: [1, 2, 3, 4] }, 2], ["a"]),
  () => console.table(new Map([[1, 2]]).entries()),
  () => console.table([], "a"),
);
inspect.defaultOptions.depth = 0;
inspect.styles.number = "red";
console.log(nested, JSON.stringify(inspect(1, { colors: true })));
inspect.defaultOptions = { depth: 2 };

const letters = () => Buffer.from("abcbcd");
show(
  () => letters().fill("zz", "hex"),
  () => letters().fill(1, 2, 99),
  () => letters().fill(true, 4),
  () => [letters().write("€€", 1, "utf16le"), letters().write("abc", 3, "utf16le")],
  () => [letters().indexOf("bc", 1.5), letters().indexOf("c", null), letters().lastIndexOf("bc", NaN), letters().indexOf("", 99)],
  () => [letters().indexOf("d", 0, 5), letters().indexOf("\u6362", "utf16le")],
  () => letters().copy(Buffer.alloc(2), -1),
  () => letters().compare(letters(), 0, 99),
  () => letters().equals("abcbcd"),
  () => letters().readIntBE(0, 7),
  () => Buffer.alloc(8).writeBigUInt64BE(-1n),
  () => Buffer.from(new ArrayBuffer(2), 1, 2),
  () => [Buffer.from({ valueOf: () => "a" }), new Buffer.alloc(1), Buffer.from("Y Q\n_-", "base64")],
  () => new StringDecoder().write(new Uint16Array([0x6261])),
  () => new TextDecoder("utf-16be").decode(Uint8Array.of(0xfe, 0xff, 0, 97, 0)),
  () => new TextDecoder("latin1").decode(Uint8Array.of(0x80, 0xe9)),
  () => new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.of(0xed, 0xa0), { stream: true }),
  () => new TextDecoder().decode("text"),
  () => new TextEncoder().encodeInto("a😀b", new Uint8Array(4)),
);

const moved = new ArrayBuffer(2, { maxByteLength: 4 });
show(
  () => [structuredClone(moved, { transfer: [moved] }).maxByteLength, moved.detached],
  () => structuredClone(moved),
  () => structuredClone(1, { transfer: [{}] }),
  () => structuredClone([Object(1n), { [Symbol.toStringTag]: "Map", a: 1 }, Buffer.alloc(1)]),
  () => structuredClone(new Proxy({}, {})),
  () => structuredClone(new URL("a:b")),
  () => structuredClone(new DOMException("a", "AbortError")).name,
  () => { try { structuredClone(() => {}); } catch (error) { return error instanceof DOMException; } },
);

show(
  () => crypto.createHash("RSA-SHA1").update("61", "hex").copy().update("b").digest("base64url"),
  () => crypto.hash("sha512-256", "a", { outputEncoding: "base64" }),
  () => crypto.createHash("md5", { outputLength: 4 }),
  () => crypto.createHmac("md5", "61", { encoding: "hex" }).update("b").digest("hex"),
  () => crypto.randomFillSync(new Uint32Array(3), 1, 1).filter((_, index) => index !== 1),
  () => crypto.randomFillSync(new ArrayBuffer(2), 1, 2),
  () => { try { crypto.getRandomValues(new Float64Array(1)); } catch (error) { return error.name; } },
  () => crypto.randomInt(3, 3),
);

show(
  () => querystring.parse("a=b+c&d=%", null, null, { decodeURIComponent }),
  () => querystring.stringify({ a: [1, 2] }, ";", ":", null),
  () => url.format(new URL("https://a:b@測試.com/?c#d"), { auth: false, fragment: false, unicode: true }),
  () => url.parse("http://bücher.de/").host,
  () => [url.fileURLToPath("file:/a/../b"), url.fileURLToPath("file:///C:/a/b", { windows: true })],
  () => url.pathToFileURL("C:\\a b", { windows: true }).href,
  () => new URLSearchParams([["a"]]),
);

new Promise(resolve => crypto.randomInt(4, 5, (...args) => resolve(args))).then(args => {
  console.log(args);
  util.callbackify(() => Promise.reject(null))(error => console.log(error.code, error.reason));
});
