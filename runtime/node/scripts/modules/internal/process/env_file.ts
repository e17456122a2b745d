// `process.loadEnvFile`.
import { constants, readWhole, toPath } from "node:internal/bindings/reading";
import { parseEnv } from "node:internal/dotenv";
import { process } from "node:internal/process/environment";

export function loadEnvFile(path: unknown = ".env"): void {
  const variables = parseEnv(readWhole(toPath(path), constants.O_RDONLY, "utf8") as string);
  for (const [name, value] of Object.entries(variables)) process.env[name] ??= value;
}
