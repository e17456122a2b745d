// `atob` and `btoa`.
import { Buffer } from "node:internal/bindings/buffer";
import { missingArguments } from "node:internal/errors";
import { domException } from "node:internal/utility_checks";

const invalidCharacter = (): Error => domException("Invalid character", "InvalidCharacterError", 5);

export function atob(input: unknown): string {
  if (arguments.length === 0) throw missingArguments("input");
  const text = `${input}`;
  try {
    return Buffer.from(Uint8Array.fromBase64(text)).toString("latin1");
  } catch {
    throw invalidCharacter();
  }
}

export function btoa(input: unknown): string {
  if (arguments.length === 0) throw missingArguments("input");
  const text = `${input}`;
  const bytes = Buffer.from(text, "latin1");
  if (bytes.toString("latin1") !== text) throw invalidCharacter();
  return bytes.toString("base64");
}
