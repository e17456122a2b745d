// Prints the microseconds that each use of Intl takes, with the formatter kept and with it made for each call.
const words = Array.from({ length: 2000 }, (_, index) => `${"aÄbcdéfgHi"[index % 10]}${(index * 7919).toString(36)} item`);
const money = { style: "currency", currency: "EUR" };
const dateAndTime = { dateStyle: "medium", timeStyle: "short", timeZone: "Europe/Berlin" };
const [numbers, amounts] = [new Intl.NumberFormat("en"), new Intl.NumberFormat("de", money)];
const [dates, collator] = [new Intl.DateTimeFormat("de", dateAndTime), new Intl.Collator("de")];
const word = index => words[index % words.length];

const jobs = {
  "number, kept": index => numbers.format(index * 1.37),
  "money, kept": index => amounts.format(index * 1.37),
  "date, kept": index => dates.format(index * 1e7),
  "comparison, kept": index => collator.compare(word(index), word(index * 31)),
  "`toLocaleString()`": index => (index * 1.37).toLocaleString(),
  "`toLocaleDateString()`": index => new Date(index * 1e7).toLocaleDateString(),
  "`localeCompare`": index => word(index).localeCompare(word(index * 31)),
  "money, made anew": index => new Intl.NumberFormat("de", money).format(index * 1.37),
  "date, made anew": index => new Intl.DateTimeFormat("de", dateAndTime).format(index * 1e7),
  "comparison, made anew": index => word(index).localeCompare(word(index * 31), "de", { numeric: true }),
};

for (const [name, job] of Object.entries(jobs)) {
  const start = Date.now();
  let count = 0;
  let length = 0;
  while (Date.now() - start < 300) for (let round = 0; round < 500; round++) length += String(job(count++)).length;
  console.log(`${name}\t${length > 0 ? ((Date.now() - start) * 1000) / count : NaN}`);
}
