// Buffers, encodings, hashes and cloning.
const { StringDecoder } = require("string_decoder");
const crypto = require("crypto");
const codeOf = action => { try { return action(); } catch (error) { return error.code; } };

const buffer = Buffer.from("h\u00e9llo \ud83d\ude00");
for (const encoding of ["hex", "base64", "base64url", "latin1", "utf16le", "ascii"]) {
  console.log(encoding, Buffer.from(buffer.toString(encoding), encoding));
}
console.log(buffer.indexOf("llo"), buffer.slice(1, 3).toString(), JSON.stringify(buffer.subarray(0, 2)), Buffer.concat([buffer, buffer], 12).length);
const fields = Buffer.alloc(12, "ab");
fields.writeInt16LE(-2, 0);
fields.writeFloatBE(1.5, 4);
console.log(fields, fields.readUInt32BE(0), fields.readIntLE(0, 3), codeOf(() => fields.writeUInt8(256)), codeOf(() => fields.readDoubleBE(5)));
const decoder = new StringDecoder();
console.log([...buffer].map(byte => decoder.write(Buffer.from([byte]))).join("|"), atob(btoa("\xff")), new TextDecoder().decode(new TextEncoder().encode("\ufeff\u00e9")));
console.log(codeOf(() => new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.of(0xff))));

console.log(["md5", "sha1", "sha256"].map(name => crypto.createHash(name).update("a").update(buffer).digest("hex")));
console.log(crypto.createHmac("sha512", "key").update("text").digest("base64"), crypto.randomBytes(5).length, /^[\da-f-]{14}4/.test(crypto.randomUUID()));
const original = { when: new Date(0), map: new Map([[1, [/a/g]]]), bytes: buffer.subarray(0, 1) };
original.self = original;
console.log(structuredClone(original), codeOf(() => structuredClone(() => {})));
