// Cuts timestamped events into sessions.
const SCALE = 1;
let state = 86;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

const start = Date.UTC(2025, 0, 1);
const events = Array.from({ length: 120000 * SCALE }, () => ({ user: 'u' + below(2000), at: new Date(start + below(2000000) * 1000).toISOString() }));
const byUser = Map.groupBy(events.map(({ user, at }) => ({ user, at: new Date(at) })).sort((a, b) => a.at - b.at), (event) => event.user);
const hours = new Array(24).fill(0); let sessions = 0;
for (const list of byUser.values()) list.forEach(({ at }, i) => { if (i === 0 || at - list[i - 1].at > 3600e3) { sessions++; hours[at.getUTCHours()]++; } });
print(sessions, hours.join());
