// `node:child_process`.
import "node:events";
import { ChildProcess, spawn } from "node:internal/children/child";
import { exec, execFile } from "node:internal/children/exec";
import { execFileSync, execSync, spawnSync } from "node:internal/children/sync";
import { unsupported } from "node:internal/errors";

function fork(): never {
  throw unsupported("child_process.fork, as a compiled program has no Node to run another script with");
}

export = { ChildProcess, exec, execFile, execFileSync, execSync, fork, spawn, spawnSync };
