// Text that is meant for a terminal.
import { checkType } from "node:internal/errors";

// A command to the terminal's program, a control sequence, or a choice of character set or of keypad mode.
const ESCAPES =
  // oxlint-disable-next-line no-control-regex
  /\x1b\][^\x07\x1b\x9c]*(?:\x07|\x1b\\|\x9c)|(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b[()#]?[\dA-PR-TZcf-nq-uy=><~]/g;

export const withoutEscapes = (text: string): string => text.replace(ESCAPES, "");

export function stripVTControlCharacters(text: string): string {
  return withoutEscapes(checkType("str", "string", text));
}
