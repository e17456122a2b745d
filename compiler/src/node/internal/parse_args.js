// `util.parseArgs`.
"use strict";
const process = require("node:process");
const { coded } = require("node:internal/errors");

function tokenize(args, options) {
  const tokens = [];
  const nameOf = letter => Object.keys(options).find(name => options[name].short === letter) ?? letter;
  const takesValue = name => Object.hasOwn(options, name) && options[name].type === "string";
  for (let index = 0; index < args.length; index++) {
    const argument = args[index], start = index;
    const addOption = (name, rawName, inline) => {
      const value = inline ?? (takesValue(name) && index + 1 < args.length ? args[++index] : undefined);
      tokens.push({ kind: "option", name, rawName, index: start, value, inlineValue: value === undefined ? undefined : inline !== undefined });
    };
    if (argument === "--") {
      tokens.push({ kind: "option-terminator", index });
      while (++index < args.length) tokens.push({ kind: "positional", index, value: args[index] });
    } else if (argument.startsWith("--")) {
      const equals = argument.indexOf("=", 3), rawName = equals < 0 ? argument : argument.slice(0, equals);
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

function checkOption({ name, rawName, value, inlineValue }, option, allowPositionals) {
  if (!option) {
    const hint = `. To specify a positional argument starting with a '-', place it at the end of the command after '--', as in '-- "${rawName}"`;
    throw coded(TypeError, "ERR_PARSE_ARGS_UNKNOWN_OPTION", `Unknown option '${rawName}'${allowPositionals ? hint : ""}`);
  }
  const names = `${option.short ? `-${option.short}, ` : ""}--${name}`;
  const invalid = message => coded(TypeError, "ERR_PARSE_ARGS_INVALID_OPTION_VALUE", message);
  if (option.type === "string" && value === undefined) throw invalid(`Option '${names} <value>' argument missing`);
  if (option.type === "boolean" && value !== undefined) throw invalid(`Option '${names}' does not take an argument`);
  if (inlineValue === false && value.length > 1 && value.startsWith("-")) throw invalid(`Option '${rawName}' argument is ambiguous.`);
}

function parseArgs({ args = process.argv.slice(2), options = {}, strict = true, allowPositionals = !strict, allowNegative = false, tokens: keepTokens } = {}) {
  const values = Object.create(null), positionals = [], tokens = tokenize(args, options);
  for (const token of tokens) {
    if (token.kind === "positional" && !allowPositionals) {
      throw coded(TypeError, "ERR_PARSE_ARGS_UNEXPECTED_POSITIONAL", `Unexpected argument '${token.value}'. This command does not take positional arguments`);
    }
    if (token.kind === "positional") positionals.push(token.value);
    if (token.kind !== "option") continue;
    const isNegated = allowNegative && token.value === undefined && token.name.startsWith("no-") && !Object.hasOwn(options, token.name);
    if (isNegated) token.name = token.name.slice(3);
    const option = Object.hasOwn(options, token.name) ? options[token.name] : undefined, value = token.value ?? !isNegated;
    if (strict) checkOption(token, option, allowPositionals);
    if (option?.multiple) (values[token.name] ??= []).push(value);
    else values[token.name] = value;
  }
  for (const [name, option] of Object.entries(options)) if (option.default !== undefined) values[name] ??= option.default;
  return keepTokens ? { values, positionals, tokens } : { values, positionals };
}

module.exports = { parseArgs };
