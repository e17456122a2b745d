// Counts the primes below a limit with the sieve of Eratosthenes.
function countPrimes(limit) {
  const composite = new Uint8Array(limit);
  let count = 0;
  for (let n = 2; n < limit; n++) {
    if (composite[n]) continue;
    count++;
    for (let multiple = n + n; multiple < limit; multiple += n) composite[multiple] = 1;
  }
  return count;
}

for (const limit of [100, 10_000, 10_000_000]) console.log(`${countPrimes(limit)} primes below ${limit}`);
