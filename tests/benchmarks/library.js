// Times the library's main jobs. Prints a line for each: its name, milliseconds, and a checksum.
let seed = 1;
function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
  return (seed >>> 8) % limit;
}

function measure(name, job) {
  const start = Date.now();
  const checksum = job();
  print(name + "\t" + (Date.now() - start) + "\t" + checksum);
}

const words = Array.from({ length: 5000 }, () => random(1 << 24).toString(36) + random(1000));
const word = () => words[random(words.length)];

function json() {
  const records = Array.from({ length: 125000 }, (_, id) => ({
    id, name: word() + " " + word(), active: id % 3 === 0, score: random(100000) / 100,
    tags: [word(), word(), word()], place: { city: word(), x: random(1000), y: random(1000) },
  }));
  let text;
  measure("JSON.stringify, 20 MB", () => (text = JSON.stringify(records)).length);
  measure("JSON.parse, 20 MB", () => JSON.parse(text)[1234].name);
}

function sort() {
  const numbers = Array.from({ length: 500000 }, () => random(1 << 24));
  const names = Array.from({ length: 300000 }, () => word() + random(100));
  measure("sort", () => numbers.sort((a, b) => a - b)[1234] + names.sort()[1234]);
}

function maps() {
  const byNumber = new Map(), counts = new Map();
  let total = 0;
  for (let i = 0; i < 1000000; i++) byNumber.set(i * 7, i);
  for (let i = 0; i < 2000000; i++) total += byNumber.get(i * 7) ?? 1;
  for (let i = 0; i < 2000000; i++) {
    const key = word();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  for (const [key, value] of byNumber) if (value % 2) byNumber.delete(key);
  return total + byNumber.size + counts.size;
}

function buildStrings() {
  let total = 0;
  for (let round = 0; round < 20; round++) {
    let text = "";
    const parts = [];
    for (let i = 0; i < 100000; i++) {
      text += word() + " " + i;
      parts.push(`${i}:${word()}`);
    }
    total += text.charCodeAt(text.length >> 1) + parts.join(",").length;
  }
  return total;
}

function splitAndReplace() {
  const text = Array.from({ length: 50000 }, word).join(" ");
  let total = 0;
  for (let round = 0; round < 20; round++) {
    total += text.split(" ").length + text.split(/[a-c]+/).length + text.replaceAll("a", "<>").length;
    total += text.replace(/(\d+) /g, "$1;").length + text.replace(/\b[x-z]/g, letter => letter.toUpperCase()).length;
  }
  return total;
}

function typedArrays() {
  const samples = new Float64Array(500000), bytes = new Uint8Array(samples.length);
  let total = 0;
  for (let round = 0; round < 10; round++) {
    for (let i = 0; i < samples.length; i++) samples[i] = (i * 7919 + round) % 1021 / 4;
    bytes.set(samples);
    for (let i = 1; i < bytes.length; i++) total += bytes[i] ^ bytes[i - 1];
    total += bytes.slice().reverse().fill(1, 10)[3];
  }
  return total + samples.sort()[250000];
}

function bigInts() {
  const prime = 2n ** 256n - 2n ** 32n - 977n;
  let x = 3n, y = prime / 3n;
  for (let i = 0; i < 500000; i++) {
    x = (x * y + 7n) % prime;
    y = (y + x + (x >> 3n)) % prime;
  }
  return x % 1000003n;
}

json();
sort();
measure("Map", maps);
measure("string building", buildStrings);
measure("split and replace", splitAndReplace);
measure("typed arrays", typedArrays);
measure("256-bit BigInt", bigInts);
