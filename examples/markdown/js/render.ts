import { marked } from "marked";

// Rust supplies this.
declare function readText(path: string): Promise<string>;

// Renders a page. A line such as `!include other.md` stands for the text of that file.
export async function renderPage(path: string): Promise<string> {
  const expand = (line: string) => (line.startsWith("!include ") ? readText(line.slice(9)) : line);
  const lines = (await readText(path)).split("\n");
  return marked.parse((await Promise.all(lines.map(expand))).join("\n"));
}
