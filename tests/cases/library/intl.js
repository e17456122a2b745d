const show = (...values) => console.log(values.map(value => JSON.stringify(value)).join(" "));
const parts = list => list.map(part => `${part.type}:${part.value}${part.source ? `@${part.source}` : ""}`).join("|");
function refusal(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

show(Intl.getCanonicalLocales(["EN-us", "iw", "de-u-kn-true-ca-islamicc", "en-US"]), refusal(() => Intl.getCanonicalLocales("en_US")));
const locale = new Intl.Locale("zh-TW", { hourCycle: "h23", numeric: true });
show(String(locale), locale.maximize().baseName, new Intl.Locale("ar").getTextInfo(), new Intl.Locale("de-DE").getWeekInfo().firstDay);
show(Intl.NumberFormat.supportedLocalesOf(["xx", "de-CH", "ja"]), new Intl.NumberFormat(["xx", "de-u-nu-thai-co-phonebk"]).resolvedOptions());

for (const tag of ["en-US", "de", "fr", "hi", "ja", "ar-EG", "nl"]) {
  show(
    (-1234567.891).toLocaleString(tag),
    (0.256).toLocaleString(tag, { style: "percent" }),
    (-1234.5).toLocaleString(tag, { style: "currency", currency: "EUR" }),
    (1234.5).toLocaleString(tag, { style: "currency", currency: "JPY", currencyDisplay: "name" }),
    (999999).toLocaleString(tag, { notation: "compact", compactDisplay: "long" }),
    (2).toLocaleString(tag, { style: "unit", unit: "liter", unitDisplay: "long" }),
  );
}
const plain = options => new Intl.NumberFormat("en", options);
show(plain().format("12345678901234567890.1235"), plain().format(2n ** 80n), plain().format(-0), plain().format(NaN), plain().format("-1e400"));
show(["ceil", "floor", "halfEven", "halfTrunc"].map(roundingMode => plain({ roundingMode, maximumFractionDigits: 0 }).format(-2.5)));
show(plain({ roundingIncrement: 25, minimumFractionDigits: 2, maximumFractionDigits: 2 }).format(1.38), plain({ notation: "engineering" }).format(0.00012345));
show(parts(plain({ style: "currency", currency: "USD", currencySign: "accounting" }).formatToParts(-1234.5)));
show(plain({ style: "currency", currency: "USD" }).formatRange(3, 5), plain().formatRange(1.0001, 1.0002), [1234, [5678.9]].toLocaleString("de"));
show(refusal(() => plain({ style: "currency" })), refusal(() => plain({ maximumFractionDigits: 101 })), refusal(() => plain({ unit: "furlong" })));

const time = Date.UTC(2021, 2, 4, 17, 6, 7, 890);
const dated = (tag, options) => new Intl.DateTimeFormat(tag, { timeZone: "UTC", ...options });
for (const tag of ["en-US", "en-GB", "de", "ja", "th"]) {
  show(dated(tag).format(time), dated(tag, { dateStyle: "long" }).format(time), dated(tag, { month: "short", day: "numeric" }).format(time));
}
show(dated("en", { dateStyle: "full", timeStyle: "full", timeZone: "america/new_york" }).format(time));
show(dated("en", { hour: "numeric", timeZoneName: "short", timeZone: "+05:30" }).format(time), dated("en", { hour: "numeric", dayPeriod: "long" }).format(time));
show(parts(dated("en", { minute: "2-digit", second: "2-digit", fractionalSecondDigits: 2 }).formatToParts(time)));
show(dated("en-u-ca-hebrew", { dateStyle: "long" }).format(time), dated("en", { era: "short", year: "numeric" }).format(Date.UTC(-43, 2, 15)));
show(parts(dated("en", { dateStyle: "medium" }).formatRangeToParts(time, time + 1e9)), dated("en", { timeStyle: "short" }).formatRange(time, time + 1e7));
show(new Date(time).toLocaleString("en", { timeZone: "Asia/Tokyo" }), new Date(NaN).toLocaleDateString(), dated("en", { hour: "2-digit", hour12: false }).resolvedOptions());
show(refusal(() => dated("en", { timeZone: "Mars/Olympus" })), refusal(() => dated("en").format(NaN)), refusal(() => dated("en", { dateStyle: "full", year: "numeric" })));

const words = ["zebra", "Äpfel", "apple", "a10", "a2", "Öl", "北京"];
show(words.toSorted(new Intl.Collator("de", { numeric: true }).compare), words.toSorted((a, b) => a.localeCompare(b, "sv")));
show("a".localeCompare("Á", "en", { sensitivity: "base" }), "Iİ".toLocaleLowerCase("tr"), "i\ud800".toLocaleUpperCase("tr"), "I".toLocaleLowerCase("en"));

const segments = (text, granularity) => Array.from(new Intl.Segmenter("en", { granularity }).segment(text), part => part.segment);
show(segments("e\u0301👨‍👩‍👧🇩🇪\r\n\ud800"), segments("Can't stop, 3.5 km.", "word"), segments("One. Two? Three", "sentence"));
show(new Intl.Segmenter("en", { granularity: "word" }).segment("ab cd").containing(4));
show([0, 1, 2, 5, 1.5].map(count => new Intl.PluralRules("pl").select(count)), new Intl.PluralRules("en", { type: "ordinal" }).select(22));
show(new Intl.RelativeTimeFormat("en", { numeric: "auto" }).format(-1, "day"), new Intl.RelativeTimeFormat("es").format(1500, "weeks"));
show(new Intl.ListFormat("es").format(["agua", "hielo", "islas"]), new Intl.ListFormat("en", { type: "disjunction" }).format(["\ud800", "b"]));
show(new Intl.DisplayNames("fr", { type: "region" }).of("DE"), new Intl.DisplayNames("en", { type: "language" }).of("pt-BR"));
show(["long", "digital"].map(style => new Intl.DurationFormat("en", { style }).format({ hours: 1, seconds: 5, milliseconds: 250 })));
show(Intl.supportedValuesOf("unit").length, Intl.supportedValuesOf("currency").includes("CHF"), Intl.supportedValuesOf("timeZone").includes("Europe/Paris"));
