// Renders a page with most of Markdown in it, then the file that it is given.
import { readFileSync } from "node:fs";
import { Marked, lexer } from "marked";

const page = `# Title *with* \`code\`

A [link](https://example.com/a?b=c&d "title"), ~~gone~~, **bold _and nested_**, <b>html</b> & “quotes” 😀.
An autolink: www.example.com, and a [reference][one].

[one]: /one

1. first
   - [x] done
   - [ ] open
2. > quoted
   > twice

| left | right |
|:-----|------:|
| a \\| b | ![image](a.png) |

\`\`\`js
if (a < b) f();
\`\`\`
`;
const marked = new Marked({ async: true, walkTokens: async token => { if (token.type === "heading") token.depth++ } });
console.log(await marked.parse(page));
console.log(lexer(page).map(token => token.type));

console.log(new Marked().parse(readFileSync(process.argv[2], "utf8")));
