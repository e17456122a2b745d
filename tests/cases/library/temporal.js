// Temporal: calendar arithmetic, and a change of offset.
const date = Temporal.PlainDate.from({ year: 2024, month: 1, day: 31 });
console.log(String(date.add({ months: 1 })), date.dayOfWeek, String(date.until("2025-03-01", { largestUnit: "year" })));
const zoned = Temporal.ZonedDateTime.from("2024-03-10T01:30[America/New_York]");
console.log(String(zoned.add({ hours: 1 })), zoned.hoursInDay, zoned.epochNanoseconds);
console.log(String(Temporal.Duration.from("PT100M").round({ largestUnit: "hour" })), String(new Date(1).toTemporalInstant()));
try { date.with({ day: 32 }, { overflow: "reject" }); } catch (e) { console.log(e.name); }
