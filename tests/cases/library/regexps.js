// Each pattern runs on Latin-1 and on UTF-16 input, since different matchers take them.
const cases = [
  [/(a|ab)(c|bcd)(d*)/, "abcd"], [/(z)((a+)?(b+)?(c))*/, "zaacbbbcac"], [/(a*)*/, "b"], [/(a*)b\1+/, "baaaac"],
  [/(?=(a+))a*b\1/, "baaabac"], [/(.*?)a(?!(a+)b\2c)\2(.*)/, "baaabaac"], [/^\w+$/m, "a b\nword\n"], [/[^a-c]{2,3}?x/i, "ABDEFX"],
  [/(?<year>\d{4})-(?<month>\d\d)/d, "on 2024-06"], [/(?<=\$)\d+/, "a1 $42"], [/\p{Lu}\u{e9}/u, "a\u00c9\u00e9"], [/\u00c9+/i, "e\u00e9\u00c9"],
  [/(?:a{2}){2,}|\bb/, "aaa b aaaaa"], [/[\w-.]+@/, "to a-b.c@d"], [/a{,2}]/, "a{,2}]"], [/[\p{L}--[a-z]]/v, "abC"],
];
for (const [pattern, text] of cases) {
  for (const input of [text, text + "\n\u2603"]) {
    const match = pattern.exec(input);
    console.log(String(pattern), match && JSON.stringify([match, match.index, match.groups, match.indices]));
  }
}
for (const sticky of [/\d+/y, /(?<![a-z])\d+/y]) {
  console.log([0, 2, 3].map(at => (sticky.lastIndex = at, [sticky.test("a 12"), sticky.lastIndex])));
}
console.log("a1b22".replace(/(?<n>\d)+/g, "<$<n>$1$2$'>"), "a1b22".split(/(\d)/), "\ud83d\ude00".match(/(?:)/gu).length, "ab".split(/(?:)/));
console.log([..."a1b2".matchAll(/[a-z](\d)/g)].map(match => match[1] + match.index), "abc".search("c"), RegExp.$1, RegExp.escape("1.a b"));
try { new RegExp("(", "g"); } catch (e) { console.log(e.name); }

// The fast paths give way to a patched `exec`.
const exec = RegExp.prototype.exec;
let calls = 0;
RegExp.prototype.exec = function (text) { calls++; return exec.call(this, text); };
console.log("aXa".replace(/a/g, "b"), /a/.test("a"), "aXa".split(/X/), calls);
// Long enough that rustc would never finish, were it one pattern.
const header = /^data:application\/json;charset=utf-8;base64,/i;
for (const text of ["DATA:Application/JSON;charset=UTF-8;base64,", "data:application/json;charset=utf-8;base32,", "data:app"]) {
  console.log(header.test(text));
}
