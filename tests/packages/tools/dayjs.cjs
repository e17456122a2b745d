// Parses, shifts and formats dates, with plugins and a locale.
const { readFileSync } = require("node:fs");
const dayjs = require("dayjs");
require("dayjs/locale/de");
dayjs.extend(require("dayjs/plugin/utc"));
dayjs.extend(require("dayjs/plugin/relativeTime"));
dayjs.extend(require("dayjs/plugin/customParseFormat"));

const start = dayjs.utc("31.01.2024 13:05", "DD.MM.YYYY HH:mm");
for (const [count, unit] of [[1, "month"], [-400, "day"], [90, "minute"]]) {
    const moved = start.add(count, unit);
    console.log(moved.toISOString(), moved.locale("de").format("dddd, D. MMMM YYYY"), moved.from(start), moved.diff(start, "hour"));
}
console.log(dayjs("no date").isValid(), start.endOf("year").unix());

for (const line of readFileSync(process.argv[2], "utf8").split("\n")) {
    const date = dayjs.utc(line, "DD.MM.YYYY HH:mm");
    console.log(date.add(45, "day").startOf("week").format("ddd D MMM YYYY"), date.from(start));
}
