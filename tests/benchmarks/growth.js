// Times jobs that a careless runtime makes quadratic, at two sizes. Prints as library.js does.
const jobs = {
  "s += x"(size) {
    let text = "";
    for (let i = 0; i < size; i++) text += "ab";
    return text.charCodeAt(size);
  },
  "shift"(size) {
    const queue = Array.from({ length: size }, (_, i) => i);
    let total = 0;
    for (let i = 0; i < size; i++) queue.push(queue.shift());
    while (queue.length) total += queue.shift();
    return total;
  },
  "Map delete"(size) {
    const map = new Map();
    for (let i = 0; i < size; i++) map.set(i, i);
    for (const key of map.keys()) if (key % 2) map.delete(key);
    while (map.size > 1) map.delete(map.keys().next().value);
    return [...map.keys()][0];
  },
  "a[4e9]"(size) {
    const sparse = [];
    for (let i = 0; i < size; i++) sparse[4e9 - i * 1000] = i;
    return sparse.length + sparse[4e9 - 1000];
  },
  "object keys"(size) {
    const object = {};
    for (let i = 0; i < size; i++) object["k" + i] = i;
    return Object.keys(object).length;
  },
  // These keys differ only in high bits, or collide under the common multiply-by-31 hash.
  "colliding keys"(size) {
    const set = new Set();
    for (let i = 0; i < size; i++) {
      let key = "";
      for (let bit = 0; bit < 20; bit++) key += i >> bit & 1 ? "Aa" : "BB";
      set.add(key).add(i * 2 ** 32);
    }
    return set.size;
  },
};

for (const [name, job] of Object.entries(jobs)) {
  // The small size runs ten times, so a job that is linear takes equally long on both lines.
  for (const [size, rounds] of [[1e5, 10], [1e6, 1]]) {
    const start = Date.now();
    let checksum;
    for (let round = 0; round < rounds; round++) checksum = job(size);
    print(`${name}, ${rounds} × ${size.toExponential()}	${Date.now() - start}	${checksum}`);
  }
}
