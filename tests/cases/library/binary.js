// Buffers, typed arrays and BigInts.
function attempt(f) { try { return f(); } catch (e) { return e.name; } }
const buffer = new ArrayBuffer(8, { maxByteLength: 16 });
const bytes = new Uint8Array(buffer), fixed = new Uint16Array(buffer, 2, 3), view = new DataView(buffer);
view.setFloat32(0, 1.5);
view.setInt16(6, -2, true);
console.log(bytes, fixed, view.getBigUint64(0), bytes.toHex(), bytes.toBase64(), Uint8Array.fromBase64("aGk="));
buffer.resize(4);
console.log(bytes.length, fixed.length, attempt(() => fixed.at(0)), buffer.transfer().byteLength, buffer.detached, bytes[0]);
console.log(new Float64Array([2, NaN, -0, 0, -1]).sort(), new Uint8ClampedArray([300, -5, 1.5, 2.5]), Int8Array.from("123").map(n => n * 60));
const overlap = new Int32Array([1, 2, 3, 4]);
overlap.set(overlap.subarray(0, 3), 1);
console.log(overlap, Atomics.add(overlap, 0, 5), Atomics.load(overlap, 0), attempt(() => new ArrayBuffer(2 ** 53)));

const big = 2n ** 200n - 1n;
console.log(big * -big, big / 7n, -big % 1000n, -big >> 190n, big + 1n, 5n - big, big.toString(36), BigInt.asIntN(8, 200n), BigInt("0xff"));
console.log(Number(big), BigInt(1e21), big > 1e60, 1n == "1", attempt(() => 1n / 0n), attempt(() => 1n << 2n ** 40n), attempt(() => BigInt(0.5)));
