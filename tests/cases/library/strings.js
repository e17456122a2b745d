// String methods on Latin-1 and UTF-16 text.
function attempt(f) { try { return f(); } catch (e) { return e.name + ": " + e.message; } }
for (const text of ["a,b,,caf\u00e9 ", "\u03a3\u0391\u03a3,\ud83d\ude00,\u00df"]) {
  console.log(text.split(","), text.split("", 3), text.toUpperCase(), text.toLowerCase(), text.trim().length);
  console.log(text.indexOf(","), text.lastIndexOf(","), text.slice(-3), text.substring(3, 1), text.substr(1, 2), text.at(-1), [...text].length);
  console.log(text.replace(",", "[$`|$&|$$]"), text.replaceAll(",", (match, at) => at), text.padStart(14, "<>"), text.codePointAt(4));
  console.log(encodeURIComponent(text), decodeURIComponent(encodeURI(text)) === text, escape(text));
}
console.log(("a".repeat(300) + "b").indexOf("a".repeat(40) + "b"), "\ud800x".isWellFormed(), "\ud800x".toWellFormed());
console.log("\u00e9".normalize("NFD").length, "e\u0301".normalize().length, "\ufb01".normalize("NFKC"));
console.log(["b", "A", "a", "\u00e4", "Z", "_", "a10", "a2", "1"].sort((a, b) => a.localeCompare(b)).join());
console.log(["a10", "a2", "A1"].sort((a, b) => a.localeCompare(b, "en", { numeric: true })).join());
console.log(attempt(() => "x".repeat(2 ** 30)), attempt(() => decodeURI("%C0%80")), attempt(() => String.fromCodePoint(-1)));
