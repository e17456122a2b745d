// `util.parseArgs`.
import process = require("node:process");
import { checkType, coded, invalidValue, wrongType } from "node:internal/errors";
import { checkObject } from "node:internal/option_checks";

interface Declaration {
  type: "string" | "boolean";
  short?: string;
  multiple?: boolean;
  default?: unknown;
}

type Declarations = Record<string, Declaration>;
type Switch = "strict" | "allowPositionals" | "allowNegative" | "tokens";
type Config = Partial<Record<Switch, boolean>> & { args?: string[]; options?: Declarations };

interface OptionToken {
  kind: "option";
  name: string;
  rawName: string;
  index: number;
  value: string | undefined;
  inlineValue: boolean | undefined;
}

type Token = OptionToken | { kind: "positional"; index: number; value: string } | { kind: "option-terminator"; index: number };

const declared = (options: Declarations, name: string): Declaration | undefined =>
  Object.hasOwn(options, name) ? options[name] : undefined;

function tokenize(args: string[], options: Declarations): Token[] {
  const tokens: Token[] = [];
  const nameOf = (letter: string): string => Object.keys(options).find(name => options[name].short === letter) ?? letter;
  const takesValue = (name: string): boolean => declared(options, name)?.type === "string";
  let index = 0;
  function addOption(name: string, rawName: string, inline: string | undefined): void {
    const start = index;
    const value = inline ?? (takesValue(name) && index + 1 < args.length ? args[++index] : undefined);
    const inlineValue = value === undefined ? undefined : inline !== undefined;
    tokens.push({ kind: "option", name, rawName, index: start, value, inlineValue });
  }
  for (; index < args.length; index++) {
    const argument = args[index];
    if (argument === "--") {
      tokens.push({ kind: "option-terminator", index });
      while (++index < args.length) tokens.push({ kind: "positional", index, value: args[index] });
    } else if (argument.startsWith("--")) {
      const equals = argument.indexOf("=", 3);
      const rawName = equals < 0 ? argument : argument.slice(0, equals);
      addOption(rawName.slice(2), rawName, equals < 0 ? undefined : argument.slice(equals + 1));
    } else if (argument.startsWith("-") && argument.length > 1) {
      for (let at = 1; at < argument.length; at++) {
        const name = nameOf(argument[at]);
        addOption(name, `-${argument[at]}`, takesValue(name) ? argument.slice(at + 1) || undefined : undefined);
        if (takesValue(name)) break;
      }
    } else {
      tokens.push({ kind: "positional", index, value: argument });
    }
  }
  return tokens;
}

function checkOption(token: OptionToken, option: Declaration | undefined, allowPositionals: boolean): void {
  const { name, rawName, value, inlineValue } = token;
  if (!option) {
    const hint = ". To specify a positional argument starting with a '-', place it at the end of the command after " +
      `'--', as in '-- "${rawName}"`;
    throw coded(TypeError, "ERR_PARSE_ARGS_UNKNOWN_OPTION", `Unknown option '${rawName}'${allowPositionals ? hint : ""}`);
  }
  const names = `${option.short ? `-${option.short}, ` : ""}--${name}`;
  const invalid = (message: string): Error => coded(TypeError, "ERR_PARSE_ARGS_INVALID_OPTION_VALUE", message);
  if (option.type === "string" && value === undefined) throw invalid(`Option '${names} <value>' argument missing`);
  if (option.type === "boolean" && value !== undefined) throw invalid(`Option '${names}' does not take an argument`);
  if (inlineValue !== false || !value?.startsWith("-") || value.length === 1) return;
  const example = rawName.startsWith("--") ? `'${rawName}=-XYZ'` : `'--${name}=-XYZ' or '${rawName}-XYZ'`;
  throw invalid(
    `Option '${rawName}' argument is ambiguous.\nDid you forget to specify the option argument for '${rawName}'?\n` +
      `To specify an option argument starting with a dash use ${example}.`,
  );
}

function checkDeclaration(name: string, option: Declaration): void {
  checkObject(name, option);
  const { type, short, multiple, default: fallback } = option;
  if (type !== "string" && type !== "boolean") throw wrongType(`${name}.type`, "('string|boolean')", type);
  if (Object.hasOwn(option, "short") && checkType(`${name}.short`, "string", short).length !== 1) {
    throw invalidValue(`${name}.short`, short, "must be a single character");
  }
  if (Object.hasOwn(option, "multiple")) checkType(`${name}.multiple`, "boolean", multiple);
  if (fallback === undefined) return;
  if (multiple && !Array.isArray(fallback)) throw wrongType(`${name}.default`, "an instance of Array", fallback);
  for (const value of multiple ? (fallback as unknown[]) : [fallback]) checkType(`${name}.default`, type, value);
}

function unexpectedPositional(value: string): Error {
  const message = `Unexpected argument '${value}'. This command does not take positional arguments`;
  return coded(TypeError, "ERR_PARSE_ARGS_UNEXPECTED_POSITIONAL", message);
}

export function parseArgs(config: Config = {}): object {
  const isOn = (name: Switch, fallback: boolean): boolean => checkType(name, "boolean", config[name] ?? fallback);
  const args = config.args ?? process.argv.slice(2);
  const options = config.options ?? {};
  const strict = isOn("strict", true);
  const allowPositionals = isOn("allowPositionals", !strict);
  const allowNegative = isOn("allowNegative", false);
  const keepsTokens = isOn("tokens", false);
  if (!Array.isArray(args)) throw wrongType("args", "an instance of Array", args);
  checkObject("options", options);
  for (const [name, option] of Object.entries(options)) checkDeclaration(`options.${name}`, option);

  const values: Record<string, unknown> = Object.create(null);
  const positionals: string[] = [];
  const tokens = tokenize(args, options);
  for (const token of tokens) {
    if (token.kind === "positional" && !allowPositionals) throw unexpectedPositional(token.value);
    if (token.kind === "positional") positionals.push(token.value);
    if (token.kind !== "option") continue;
    const mayBeNegated = allowNegative && token.value === undefined && !declared(options, token.name);
    const isNegated = mayBeNegated && token.name.startsWith("no-");
    if (isNegated) token.name = token.name.slice(3);
    const option = declared(options, token.name);
    const value = token.value ?? !isNegated;
    if (strict) checkOption(token, isNegated && option?.type !== "boolean" ? undefined : option, allowPositionals);
    if (token.name === "__proto__") continue;
    if (option?.multiple) ((values[token.name] ??= []) as unknown[]).push(value);
    else values[token.name] = value;
  }
  for (const [name, option] of Object.entries(options)) if (option.default !== undefined) values[name] ??= option.default;
  return keepsTokens ? { values, positionals, tokens } : { values, positionals };
}
