// test: quick
// The methods of Buffer that have a quick way, on both sides of what that takes.
const attempt = work => { try { return work(); } catch (error) { return error.code; } };
const bytes = Buffer.alloc(12);
console.log(bytes.writeUInt32BE(0xdeadbeef, 1), bytes.writeInt16LE(-2), bytes.writeUint8(1.9, 11), bytes.writeFloatBE(0.1, 6), bytes);
console.log(bytes.readUInt32BE(1), bytes.readInt16LE(), bytes.readInt8(2), bytes.readDoubleLE(4), bytes.readUint16BE(10));
console.log(attempt(() => bytes.readUInt32LE(9)), attempt(() => bytes.writeInt8(128)), attempt(() => bytes.writeUInt16LE(-1)), attempt(() => bytes.readUInt8(0.5)));
const text = Buffer.from("né→😀 and more");
for (const encoding of ["utf8", "UTF8", "latin1", "ascii", "hex", "base64", "base64url", "utf16le"]) {
  const written = text.toString(encoding, 1, 12);
  console.log(encoding, escape(written), Buffer.from(written, encoding).toString("hex"));
}
console.log(Buffer.from("YW J\nj-_==x", "base64"), Buffer.from("0a1g22", "hex"), text.toString("utf8", 5, 2), text.subarray(-4, 99).toString());
console.log(text.indexOf("→"), text.indexOf(0x120, 11), text.indexOf(Buffer.from("more"), 3), text.includes("x"), text.indexOf("", 4), text.indexOf("n", -8));
const part = text.subarray(1, 6);
console.log(part instanceof Buffer, part.byteOffset - text.byteOffset, text.copy(part, 2, 10), part.compare(text), part.equals(text.slice(1, 6)), part.write("é", 3), part.write("→→"), part.fill(257), text);
