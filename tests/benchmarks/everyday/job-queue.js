// Runs jobs with limited concurrency and retries.
const SCALE = 1;
let state = 64;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

class Pool {
  #waiting = []; #running = 0;
  constructor(limit) { this.limit = limit; }
  async run(job) {
    if (this.#running >= this.limit) await new Promise((resolve) => this.#waiting.push(resolve));
    this.#running++;
    try { return await job(); } finally { this.#running--; this.#waiting.shift()?.(); }
  }
}
async function retry(job, tries) { try { return await job(); } catch (error) { if (tries === 1) throw error; return retry(job, tries - 1); } }
async function work(id) { await null; if (below(10) === 0) throw new Error(`job ${id} failed`); return id % 7; }
(async () => {
  const pool = new Pool(8); let sum = 0, failed = 0;
  for (let batch = 0; batch < 150 * SCALE; batch++) {
    for (const result of await Promise.allSettled(Array.from({ length: 1000 }, (_, id) => pool.run(() => retry(() => work(id), 2))))) if (result.status === 'fulfilled') sum += result.value; else failed++;
  }
  print(sum, failed);
})();
