// Renders Markdown, with links and quotation marks found in its text.
import { readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";

console.log(new MarkdownIt({ html: true, linkify: true, typographer: true }).render(readFileSync(process.argv[2], "utf8")));
