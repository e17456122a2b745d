// A new object that leaves inlined code by one of several paths.
function token(match) {
  if (match && match.length > 0) return { raw: match };
}
function either(a, b) {
  found: {
    if (!a) break found;
    if (b) break found;
    return new Box(a);
  }
  return { raw: "other" };
}
function Box(raw) { this.raw = raw; }

function scan(words) {
  let text = "";
  for (let i = 0; i < words.length; i++) {
    const found = token(words[i]);
    text += (found ? found.raw : "-") + either(words[i], i & 1).raw + " ";
  }
  return text;
}
let last;
for (let i = 0; i < 50; i++) last = scan(["a", "", null, "bc", "d"]);
console.log(last.trim());
