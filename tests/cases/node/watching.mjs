// test: quick
import fs from "node:fs";
import { once } from "node:events";
import path from "node:path";

for (const name of ["a/b/one.js", "a/two.ts", "a/.hidden.js", "top.js", "c/x1.md", "c/x2.md"]) {
  fs.mkdirSync(path.dirname(name), { recursive: true });
  fs.writeFileSync(name, "");
}
for (const pattern of ["**/*.js", "a/**", "*/*.{js,ts}", "c/x[!1].md", "**/.*", "a/+(two|three).?s", "!(a|c)", "*/", "none/*"]) {
  console.log(pattern, fs.globSync(pattern).sort());
}
console.log(fs.globSync("**/*.*", { exclude: ["c/**", "**/b"] }).sort(), await Array.fromAsync(fs.promises.glob("*.js", { cwd: "a/b" })));
console.log(path.matchesGlob("/a/b.js", "/*/*.js"), path.matchesGlob("a/b/c", "a/*"));

const watcher = fs.watch("c");
fs.writeFileSync("c/new", "");
console.log(await once(watcher, "change"));
watcher.close();
await once(watcher, "close");

const controller = new AbortController(), changes = fs.promises.watch("top.js", { signal: controller.signal }), first = changes.next();
setTimeout(() => fs.appendFileSync("top.js", "1"), 20);
console.log((await first).value);
controller.abort();
console.log(await changes.next().catch(error => error.name));
try { fs.watch("absent"); } catch (error) { console.log(error.code, error.syscall, error.path); }

const grown = new Promise(resolve => fs.watchFile("a/two.ts", { interval: 5 }, (now, before) => resolve([now.size, before.size])));
setTimeout(() => { fs.writeFileSync("next", "abc"); fs.renameSync("next", "a/two.ts"); }, 50);
console.log(await grown);
fs.unwatchFile("a/two.ts");
