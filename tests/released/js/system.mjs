import { basename } from "node:path";
export const name = basename(new URL("https://example.com/a/b.txt").pathname);
export const bytes = Buffer.from("é").length;
export function leave(status) { process.exit(status); }
