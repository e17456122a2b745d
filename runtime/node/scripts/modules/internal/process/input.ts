// `process.stdin`.
import process = require("node:process");
import { openInput } from "node:internal/terminal_input";

const stdin = openInput();

Object.assign(process, { stdin, openStdin: (): unknown => stdin.resume() });
