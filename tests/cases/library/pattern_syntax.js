// The corners of patterns: case, Unicode, sets, lookbehind, names, counters, and what is refused.
const live = (source, flags) => new RegExp(source.split("").join(""), flags);
const show = (...values) => print(JSON.stringify(values));

show("risks_k".replace(/[\W_]+/giu, "-"), "risks_k".replace(live("[\\W_]+", "giu"), "-"), /é\ud83d\ude00/i.test("É😀"));
show(/[a-zé]/i.test("\u017f"), /[a-zé]/i.test("\u212a"), /i|é/i.test("\u0131"), /\w|€/i.test("\u017f"), /k/iu.test("\u212a"), /ÿ/i.test("Ÿ"), /µ/i.test("Μ"));
show(/ß/iu.test("ẞ"), /ß/i.test("ẞ"), /\u0390/iu.test("\u1fd3"), /ı/iu.test("I"), /\b/iu.test("\u017f"), /(ſ)\1/iu.test("ſS"), /\P{Lu}/iu.test("A"), /\P{Lu}/iv.test("A"));
show(/^\p{RGI_Emoji}$/v.test("👨‍👩‍👧"), "a👍🏽b".match(/\p{RGI_Emoji}/v)[0].length, /[\p{RGI_Emoji_Flag_Sequence}--\q{🇫🇷}]/v.exec("🇫🇷 🇯🇵").index);
show(/[\w--[a-c]]/iv.test("A"), /[\w--[a-c]]/iv.test("d"), /[\q{a|abc|ab}]/v.exec("abc"), /[\p{L}&&\p{sc=Greek}]+/v.exec("aβγ"));
show(/(?<=(\d+)(\d+))$/.exec("1053"), /(?<=\1(a))b/.exec("aab"), /(?<!a|bc)d/.exec("bcd cd").index, /(?<=😀)./u.exec("😀x"), /(?<=\ude00)/u.test("😀"));
show(/(?:(?<n>a)|(?<n>b))\k<n>/.exec("abb").groups, /(?<𝒜>.)/.exec("x").groups, /\k<later>(?<later>a)/.exec("a"), /\k<x>/.test("k<x>"));
show(/a(?i:b)c/.test("aBc"), /a(?i:b)c/.test("aBC"), /(?-i:a)b/i.test("Ab"), /(?m:^b)/.test("a\nb"), /(?s:.)./.test("\n\n"));
show(/(?:ab){60,70}/.exec("ab".repeat(80))[0].length, /(?:a|(b)){60,}?c/.exec("ab".repeat(40) + "ac")[1], /(?:a*){70}b/.test("aab"), /(a*)*/.exec("b"), /(?:(a)|b)*/.exec("ab"));
show(/\8\07\377\400/.test("8\x07\xff\x200"), /[\c_]\c/.test("\x1f\\c"), /a{,2}]/.test("a{,2}]"), /[\d-x]/.test("-"), /(?=a)*a/.test("a"));
show("😀a😀".split(/(?:)/u), "😀".replace(/(?:)/gu, "-"), "a😀b".match(/[^a]+?b/u), "ab😀".match(/.*(.)/u)[1], /^.$/.test("😀"), /\ud83d/u.test("😀"));
show("one\ntwo\u2028three".match(/^\w/gm), "a  b ".replace(/^\s*|\s*$/g, "|"), "abcabc".search(/c$/), "aXbXc".split(/(x)/i), "abc".replace(/(?<v>b)/, "[$<v>$1$2$`$']"));
show("a1b22".replace(/(\d)+/g, (all, last, at) => `${RegExp.$1}${all.length}@${at}`), RegExp.lastMatch, RegExp.leftContext, "aaa".replace(/a/gy, "b"), "xaa".replace(/a/gy, "b"));

const words = Array.from({ length: 3000 }, (_, i) => `w${i.toString(36)}z`);
show(live(`^(?:${words.join("|")})$`).test("w1zz"), live("ab|a|abc").exec("abc"), live("(?:ab|[ax]c|ad)").exec("ad"));

for (const [source, flags] of [["(", ""], ["a**", ""], ["[b-a]", ""], ["a{2,1}", ""], ["\\", ""], ["(?<n>a)(?<n>b)", ""], ["\\k<n>", "u"], ["\\p{Nope}", "u"], ["\\-", "u"], ["[^\\q{ab}]", "v"], ["[a&&b--c]", "v"], ["(?ii:a)", ""], ["(?<=a)*", ""]]) {
  try { live(source, flags); } catch (error) { print(error.message); }
}
