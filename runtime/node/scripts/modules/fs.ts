// `node:fs`. Its members are in `internal/fs`, and are added for the programs that can reach them.
import { constants } from "node:internal/bindings/reading";

const promises: Record<string, unknown> = { constants };
const fs: Record<string, unknown> & { promises: typeof promises } = { constants, promises };

export = fs;
