// `process.loadEnvFile`.
import { parseEnv } from "node:internal/dotenv";
import { constants, decodeUtf8, files } from "node:internal/fs/binding";
import { toPath } from "node:internal/fs/names";
import { process } from "node:internal/typed_process";

function loadEnvFile(path: unknown = ".env"): void {
  const descriptor = files.open(toPath(path), constants.O_RDONLY, 0);
  try {
    for (const [name, value] of Object.entries(parseEnv(decodeUtf8(files.readToEnd(descriptor) as Uint8Array)))) process.env[name] ??= value;
  } finally {
    files.close(descriptor);
  }
}

Object.assign(process, { loadEnvFile });
