// Parses a page into a tree, and lists its links and its text.
import { readFileSync } from "node:fs";
import { DomUtils, parseDocument } from "htmlparser2";

const page = parseDocument(readFileSync(process.argv[2], "utf8"));
console.log(DomUtils.getElementsByTagName("a", page).map(link => link.attribs["data-id"]).join());
console.log(DomUtils.textContent(page).length, DomUtils.getOuterHTML(page).length);
