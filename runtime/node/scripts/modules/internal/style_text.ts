// `util.styleText`.
import { checkType, invalidValue, wrongType } from "node:internal/errors";
import { type Codes, settings } from "node:internal/inspect";
import { checkObject } from "node:internal/option_checks";
import { process } from "node:internal/process/environment";
import { process as withOutput } from "node:internal/process/output";
import { colorDepth } from "node:internal/standard_stream";

function codesOf(format: unknown): Codes {
  if (typeof format === "string" && /^#(?:[0-9a-f]{3}){1,2}$/i.test(format)) {
    const digits = format.length === 4 ? format.slice(1).replace(/./g, "$&$&") : format.slice(1);
    return [`38;2;${Uint8Array.fromHex(digits).join(";")}`, 39];
  }
  const codes = typeof format === "string" ? settings.colors[format] : undefined;
  if (codes) return codes;
  throw invalidValue("format", format, `must be one of: '${Object.keys(settings.colors).join("', '")}'`);
}

function showsColors(stream: unknown): boolean {
  const { on, getWriter, getReader, isTTY } = Object(stream) as Record<string, unknown>;
  if (![on, getWriter, getReader].some(method => typeof method === "function")) {
    throw wrongType("stream", "an instance of ReadableStream, WritableStream, or Stream", stream);
  }
  return (process.env.FORCE_COLOR !== undefined || Boolean(isTTY)) && colorDepth(process.env) > 2;
}

/** Where `text` turns the style off before its end, turns it on again. */
function reopen(text: string, [on, off]: Codes): string {
  const closing = `\x1b[${off}m`;
  // Bold and dim share the code that ends them, so the other one must still be ended.
  const opening = `${off === 22 ? closing : ""}\x1b[${on}m`;
  return text.replaceAll(closing, (_, at: number) => (at + closing.length < text.length ? opening : closing));
}

interface StyleOptions {
  validateStream?: boolean;
  stream?: unknown;
}

export function styleText(format: unknown, text: string, options: StyleOptions = {}): string {
  checkType("text", "string", text);
  checkObject("options", options);
  const { validateStream = true, stream = withOutput.stdout } = options;
  const isPlain = checkType("options.validateStream", "boolean", validateStream) && !showsColors(stream);
  const styles = [format].flat().filter(name => name !== "none").map(codesOf);
  if (isPlain) return text;
  return styles.reduceRight((inner, [on, off]) => `\x1b[${on}m${inner}\x1b[${off}m`, styles.reduce(reopen, text));
}
