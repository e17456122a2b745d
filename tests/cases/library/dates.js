// Dates, in ways that do not depend on the machine's time zone.
for (const text of [
  "2024-02-29", "2024-02-29T12:30:15.1239+05:30", "+275760-09-13T00:00:00.000Z", "+275760-09-13T00:00:00.001Z", "-000000-01-01T00:00Z",
  "2024-13-01", "Thu, 01 Jan 1970 00:00:01 GMT", "Feb 3 2001 4:05 PM EST", "3 February 2001 04:05:06 +0100 (CET)", "2/3/01 UTC", "soon",
]) console.log(text, Date.parse(text));
const date = new Date(Date.UTC(99, 12, 31, 25));
console.log(date, date.toUTCString(), date.getUTCDay(), JSON.stringify([date, new Date(NaN)]), String(new Date(NaN)));
date.setUTCMonth(13, 0);
date.setUTCFullYear(-1);
console.log(date.toISOString(), date.toUTCString());
const local = new Date(2020, 6, 4, 15, 6, 7);
console.log(local.getHours(), local.toDateString(), local.toLocaleString(), Date.parse(local.toString()) === +local);
