// test: quick
// An argument that detaches or shrinks a buffer while it is converted never leads outside the buffer.
const METHODS = ["copy", "fill", "indexOf", "lastIndexOf", "slice", "toString", "utf8Write", "writeUInt32LE", "writeDoubleBE", "writeIntLE"];

let calls = 0;
for (const name of METHODS) {
  for (const harm of [memory => memory.transfer(), memory => memory.resize(2)]) {
    for (let position = 0; position < 4; position++) {
      const memory = new ArrayBuffer(64, { maxByteLength: 64 });
      const buffer = Buffer.from(memory, 8, 48);
      const args = [{ copy: buffer, toString: "hex", utf8Write: "text" }[name] ?? 1, 4, 6, 40];
      const value = args[position];
      args[position] = { [Symbol.toPrimitive]: () => (memory.detached || harm(memory), typeof value === "object" ? 0 : value) };
      try {
        buffer[name](...args);
      } catch (error) {
        if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
      }
      calls++;
    }
  }
}
console.log(calls);
