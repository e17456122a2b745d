// `path.matchesGlob`.
import paths = require("node:path");
import { checkType } from "node:internal/errors";
import { globTest } from "node:internal/glob";
import windowsPaths = require("node:internal/windows_path");

function matchesGlob(path: string, pattern: string): boolean {
  return globTest(checkType("pattern", "string", pattern))(checkType("path", "string", path));
}

Object.assign(paths, { matchesGlob });
Object.assign(windowsPaths, {
  matchesGlob: (path: string, pattern: string): boolean => matchesGlob(checkType("path", "string", path).replaceAll("\\", "/"), pattern),
});
