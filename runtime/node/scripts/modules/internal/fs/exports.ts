// The objects that `node:fs` and `node:fs/promises` export, which the costly members add themselves to.
import { constants } from "node:internal/fs/binding";
import { callbackForm, type Operation, promiseForm, syncForm } from "node:internal/fs/work";

export const promises: Record<string, unknown> = { constants };
export const fs: Record<string, unknown> = { constants, promises };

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
