// test: quick
// `TextDecoder` has the web's encodings, whole and a byte at a time.
const SAMPLES = {
  "shift_jis": "93fa967b8cea", "euc-kr": "c7d1b1b9", "gb18030": "d6d0cec4", "big5": "a4a4a4e5", "koi8-r": "f0d2c9d7c5d4",
  "iso-8859-7": "e1e2e3", "latin1": "80e9", "utf-16be": "feffd83ddc4d", "utf8": "efbbbfe282acf09f", "iso-2022-jp": "1b2442467c1b2842",
};

for (const [label, hex] of Object.entries(SAMPLES)) {
  const bytes = Buffer.from(hex, "hex");
  const decoder = new TextDecoder(label);
  const pieces = [...bytes].map(byte => decoder.decode(Uint8Array.of(byte), { stream: true })).join("") + decoder.decode();
  console.log(decoder.encoding, pieces, pieces === decoder.decode(bytes));
}

for (const attempt of [() => new TextDecoder("shift_jis", { fatal: true }).decode(Uint8Array.of(0x93)), () => new TextDecoder("utf-7")]) {
  try {
    attempt();
  } catch (error) {
    console.log(error.name, error.code);
  }
}
