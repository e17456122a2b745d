// `util.parseArgs`.
"use strict";
const process = require("node:process");
const { checkType, coded, wrongType } = require("node:internal/errors");
const { checkObject, invalidValue } = require("node:internal/option_checks");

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
  if (inlineValue === false && value.length > 1 && value.startsWith("-")) {
    const example = rawName.startsWith("--") ? `'${rawName}=-XYZ'` : `'--${name}=-XYZ' or '${rawName}-XYZ'`;
    throw invalid(`Option '${rawName}' argument is ambiguous.\nDid you forget to specify the option argument for '${rawName}'?\nTo specify an option argument starting with a dash use ${example}.`);
  }
}

function checkDeclaration(name, option) {
  checkObject(name, option);
  const { type, short, multiple, default: fallback } = option;
  if (type !== "string" && type !== "boolean") throw wrongType(`${name}.type`, "('string|boolean')", type);
  if (Object.hasOwn(option, "short") && checkType(`${name}.short`, "string", short).length !== 1) throw invalidValue(`${name}.short`, short, "must be a single character");
  if (Object.hasOwn(option, "multiple")) checkType(`${name}.multiple`, "boolean", multiple);
  if (fallback === undefined) return;
  if (multiple && !Array.isArray(fallback)) throw wrongType(`${name}.default`, "an instance of Array", fallback);
  for (const value of multiple ? fallback : [fallback]) checkType(`${name}.default`, type, value);
}

function parseArgs(config = {}) {
  const flag = (name, fallback) => checkType(name, "boolean", config[name] ?? fallback);
  const args = config.args ?? process.argv.slice(2), options = config.options ?? {}, strict = flag("strict", true);
  const allowPositionals = flag("allowPositionals", !strict), allowNegative = flag("allowNegative", false), keepTokens = flag("tokens", false);
  if (!Array.isArray(args)) throw wrongType("args", "an instance of Array", args);
  checkObject("options", options);
  for (const [name, option] of Object.entries(options)) checkDeclaration(`options.${name}`, option);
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
    if (strict) checkOption(token, isNegated && option?.type !== "boolean" ? undefined : option, allowPositionals);
    if (token.name === "__proto__") continue;
    if (option?.multiple) (values[token.name] ??= []).push(value);
    else values[token.name] = value;
  }
  for (const [name, option] of Object.entries(options)) if (option.default !== undefined) values[name] ??= option.default;
  return keepTokens ? { values, positionals, tokens } : { values, positionals };
}

module.exports = { parseArgs };
