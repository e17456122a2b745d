// The files in which Linux describes itself.
import { constants, readWhole } from "node:internal/bindings/reading";

/** There are none where the system has no such file. */
export function linesOf(path: string): string[] {
  try {
    return (readWhole(path, constants.O_RDONLY, "utf8") as string).split("\n");
  } catch (error) {
    if ((error as { code?: string }).code === "ENOENT") return [];
    throw error;
  }
}

/** What follows the colon, on each line that starts with `name`. */
export function valuesOf(lines: string[], name: string): string[] {
  return lines.filter(line => line.startsWith(name)).map(line => line.slice(line.indexOf(":") + 1).trim());
}

export function memory(name: "MemAvailable" | "MemTotal"): number {
  return parseInt(valuesOf(linesOf("/proc/meminfo"), name)[0], 10) * 1024;
}
