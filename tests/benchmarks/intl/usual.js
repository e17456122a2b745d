// Prints usual dates, numbers, money and sorted lists in twenty locales. Each line has its kind, a tab, and the result.
const LOCALES = "en-US en-GB en-IN de-DE fr-FR es-ES es-MX pt-BR it-IT nl-NL pl-PL ru-RU tr-TR sv-SE ja-JP ko-KR zh-CN hi-IN ar-EG id-ID";
const [N, TWO] = ["numeric", "2-digit"];
const MOMENTS = [[Date.UTC(2021, 2, 4, 5, 6, 7), "UTC"], [Date.UTC(1999, 11, 25, 18, 30, 59), "America/New_York"]];
const DATES = [
  {},
  ...["full", "long", "medium", "short"].flatMap(style => [{ dateStyle: style }, { timeStyle: style }, { dateStyle: style, timeStyle: "short" }]),
  ...["long", "short"].flatMap(words => [
    { year: N, month: words, day: N }, { weekday: words, year: N, month: words, day: N }, { month: words }, { weekday: words },
    { year: N, month: words }, { month: words, day: N },
  ]),
  { year: N, month: TWO, day: TWO }, { year: TWO, month: TWO, day: TWO }, { year: N }, { day: N }, { year: N, month: N }, { month: N, day: N },
  { weekday: "short", month: "short", day: N }, { hour: N }, { hour: N, minute: TWO }, { hour: TWO, minute: TWO },
  { hour: TWO, minute: TWO, second: TWO, hour12: false }, { hour: N, minute: N, hour12: true }, { minute: TWO, second: TWO },
  { year: N, month: N, day: N, hour: N, minute: N, second: N }, { year: N, month: "long", day: N, hour: TWO, minute: TWO },
  { month: "short", day: N, hour: N, minute: TWO }, { weekday: "long", hour: N, minute: TWO },
  { hour: N, minute: TWO, timeZoneName: "short" }, { timeZoneName: "long" },
  { year: N, month: TWO, day: TWO, hour: TWO, minute: TWO, second: TWO, timeZoneName: "longOffset" },
];
const NUMBERS = [
  {}, { maximumFractionDigits: 0 }, { minimumFractionDigits: 2, maximumFractionDigits: 2 }, { style: "percent" }, { notation: "compact" },
  { notation: "compact", compactDisplay: "long" }, { notation: "scientific" }, { signDisplay: "always" }, { maximumSignificantDigits: 3 },
  { style: "unit", unit: "kilometer", unitDisplay: "long" }, { style: "unit", unit: "megabyte" }, { style: "unit", unit: "celsius" },
];
const MONEY = [
  ...["USD", "EUR", "JPY", "GBP"].map(currency => ({ currency })),
  { currency: "USD", currencyDisplay: "code" }, { currency: "EUR", currencyDisplay: "name" }, { currency: "USD", notation: "compact" },
  { currency: "USD", currencyDisplay: "narrowSymbol", currencySign: "accounting" },
];
const ORDERS = [{}, { numeric: true }, { sensitivity: "base" }, { caseFirst: "upper" }];
const WORDS = "zebra Äpfel apple Zoo éclair eclair ñandú nube Öl ol ıspanak istanbul Łódź lody чай Яблоко ёж 北京 上海 さくら カメラ 한국 가방 a10 a2 _x 1b ångström chata";

for (const locale of LOCALES.split(" ")) {
  const show = (kind, options, text) => console.log(`${kind}\t${locale} ${JSON.stringify(options)} ${text}`);
  for (const [time, timeZone] of MOMENTS) {
    for (const options of DATES) show("dates", options, new Intl.DateTimeFormat(locale, { ...options, timeZone }).format(time));
    for (const method of ["toLocaleString", "toLocaleDateString", "toLocaleTimeString"]) {
      show("dates", method, new Date(time)[method](locale, { timeZone }));
    }
  }
  for (const number of [1, -1234.567, 9876543.21]) {
    for (const options of NUMBERS) show("numbers", options, number.toLocaleString(locale, options));
    for (const options of MONEY) show("money", options, number.toLocaleString(locale, { style: "currency", ...options }));
  }
  for (const options of ORDERS) show("sorted lists", options, WORDS.split(" ").sort(new Intl.Collator(locale, options).compare).join());
}
