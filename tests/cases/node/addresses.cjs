const url = require("url"), querystring = require("querystring"), { win32 } = require("path");
process.emitWarning = () => {};

console.log(querystring.parse("a=1&b=x+y&a=2&c&d=%C3%A9%ZZ&a=3"), querystring.stringify({ a: [1, 2], "b c": "é&", d: null, e: NaN }));
for (const text of ["HTTP://me:pw@Example.com:8080/a b/c?x=1&y=2#top", "/p?q", "//host/path", "mailto:me@example.com", "file:///tmp/a", "http://[::1]:3/", "https://a.b"]) {
  console.log(JSON.stringify(url.parse(text)));
}
console.log(url.parse("/p?q=1&q=2", true).query, url.format({ protocol: "https", hostname: "a.b", pathname: "c", query: { d: 1 } }));
for (const to of ["d", "../../../e?f", "/g", "?h", "#i", "//j/k", "ftp://l/m", "./", ".."]) console.log(url.resolve("http://a/b/c?q", to));

for (const path of ["C:\\a\\..\\b\\c.txt", "c:/a//b/", "\\\\server\\share\\x", "a\\..\\..\\b", "\\a", "C:a"]) {
  console.log(win32.normalize(path), win32.isAbsolute(path), win32.dirname(path), win32.basename(path), JSON.stringify(win32.parse(path)));
}
console.log(win32.join("C:\\a", "..", "b/c"), win32.resolve("C:\\a", "D:\\b", "c"), win32.relative("C:\\a\\b", "c:\\A\\d"), win32.relative("C:\\a", "D:\\b"));
