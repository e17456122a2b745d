// Summarises a web server's log by path and status.
const SCALE = 1;
let state = 96;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const paths = ['/', '/login', '/api/items', '/api/items/42', '/static/app.js', '/search?q=tea'];
const log = Array.from({ length: 120000 * SCALE }, (_, i) => `10.0.${below(256)}.${below(256)} - - [12/Mar/2025:${10 + (i % 12)}:${10 + below(50)}:00] "${pick(['GET', 'GET', 'POST'])} ${pick(paths)} HTTP/1.1" ${pick([200, 200, 200, 304, 404, 500])} ${below(9000)}`).join('\n');
const line = /^(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) ([^ ?]+)\S* [^"]+" (\d{3}) (\d+)$/;
const stats = {}, visitors = new Set();
for (const entry of log.split('\n')) {
  const [, address, , method, path, status, size] = line.exec(entry);
  const row = (stats[`${method} ${path}`] ??= { hits: 0, bytes: 0, errors: 0 });
  row.hits++; row.bytes += Number(size);
  if (status >= 400) row.errors++;
  visitors.add(address);
}
print(visitors.size, Object.entries(stats).sort((a, b) => b[1].hits - a[1].hits).map(([key, row]) => `${key} ${(row.bytes / row.hits).toFixed(1)} ${row.errors}`).join('; '));
