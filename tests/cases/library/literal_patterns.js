// A literal becomes a Rust matcher. Each must agree with the same pattern made at run time, which is interpreted.
const literals = [
  /a/, /ab+c/, /a*?b/, /(a|ab)(c|bcd)(d*)/, /^(?:a|b)+$/m, /(a*)*b/, /(?:(a)|(b)|c)+/, /[^a\s]{2,3}/, /\bab?\b/, /\Ba/,
  /(a+)b\1/, /(?=(a+))a*b\1/, /a(?!b|c)./s, /(ab){2,}?|c$/i, /[a-c]+c/y, /(?<first>.)\d*\k<first>/, /[]|[^]b/, /(|a)+/, /é|\u0100/, /.*d.*?a/,
];
let state = 1;
const below = bound => (state = state * 48271 % 2147483647) % bound;
const show = match => JSON.stringify(match && [match.index, ...match]);

let matches = 0;
for (let round = 0; round < 25; round++) {
  const subject = Array.from({ length: below(9) }, () => "aaabbcdA1 \né"[below(12)]).join("");
  for (const literal of literals) {
    literal.lastIndex = 0;
    const found = show(literal.exec(subject)), wanted = show(new RegExp(`(?:${literal.source})`, literal.flags).exec(subject));
    if (found !== wanted) console.log(literal, JSON.stringify(subject), found, wanted);
    if (found !== "null") matches++;
  }
}
console.log(matches, "matches");
