/* oxlint-disable no-unused-vars -- the rows use them */

// Times the rows of table.txt, which the benchmark appends in a call of `sweep`. Each line of output has a row, a
// size, the nanoseconds of one turn, and a digest of the first turn's value.

const SIZES = [12, 1000, 10000];
const WARM_UP_MS = 6;
const SAMPLE_MS = 2;
const SAMPLES = 4;
const VOCABULARY = 'the quick brown fox jumps over a lazy dog while Seven tiny robots count 42 stones'.split(' ');

// A value that gets here must really be computed.
const sink = [0, 0.5, '', null];

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const numbers = (make) => range(64, make);
const flat = (string) => string.split('').join('');
const words = (count) => range(count, (index) => VOCABULARY[(index * index + (index >> 2)) % VOCABULARY.length]);
const text = (length, seed) => flat(words((length >> 1) + 64).slice(seed).join(' ').slice(0, length));

function digest(value) {
  const shown = (_, part) => {
    if (typeof part === 'bigint') return String(part);
    // The last digit of `Math` differs between C libraries.
    return typeof part === 'number' ? part.toPrecision(12) : part;
  };
  let hash = 0;
  for (const character of JSON.stringify(value, shown) ?? '') hash = (hash * 31 + character.charCodeAt(0)) | 0;
  return hash;
}

async function nanoseconds(repeat) {
  const time = async (turns) => {
    const start = performance.now();
    await repeat(turns);
    return performance.now() - start;
  };
  let turns = 1;
  let best = await time(turns);
  for (let spent = best; spent < WARM_UP_MS || best < SAMPLE_MS; spent += best) {
    if (best < SAMPLE_MS) turns *= 2;
    best = await time(turns);
  }
  for (let sample = 0; sample < SAMPLES; sample++) best = Math.min(best, await time(turns));
  return (best * 1e6) / turns;
}

async function sweep(sections) {
  const wanted = process.argv.slice(2);
  for (const { title, isSized, rows } of sections) {
    for (const [position, [name]] of rows(SIZES[0]).entries()) {
      if (wanted.length > 0 && !wanted.some((part) => title.includes(part) || name.includes(part))) continue;
      for (const n of isSized ? SIZES : [0]) {
        const repeat = rows(n)[position][1];
        await repeat(1);
        const first = digest(sink[0]);
        console.log([name, n, await nanoseconds(repeat), first].join('\t'));
      }
    }
  }
}
