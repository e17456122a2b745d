// How the members of `fs` and `fs/promises` add themselves.
import exported = require("node:fs");
import { callbackForm, type Operation, promiseForm, syncForm } from "node:internal/fs/work";

export const PROMISIFY = Symbol.for("nodejs.util.promisify.custom");
export const fs = exported;
export const { promises } = fs;

export function define(target: Record<string, unknown>, name: string, member: object): void {
  target[name] = Object.defineProperty(member, "name", { value: name });
}

export function defineWithoutPromises(operations: Record<string, Operation>): void {
  for (const [name, operation] of Object.entries(operations)) {
    define(fs, name, callbackForm(operation));
    define(fs, `${name}Sync`, syncForm(operation));
  }
}

export function defineInAllForms(operations: Record<string, Operation>): void {
  defineWithoutPromises(operations);
  for (const [name, operation] of Object.entries(operations)) define(promises, name, promiseForm(operation));
}
