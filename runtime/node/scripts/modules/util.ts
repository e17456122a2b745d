// `node:util`. Most of its members are files of their own, which are added for the programs that can reach them.
import { format } from "node:internal/bindings/common";
import { kinds } from "node:internal/bindings/kinds";
import { wrongType } from "node:internal/errors";
import { checkObject } from "node:internal/option_checks";

function formatWithOptions(options: object, ...values: unknown[]): string {
  checkObject("inspectOptions", options);
  return kinds.formatWithOptions(options, ...values);
}

function inherits(constructor: { prototype: object }, parent: { prototype?: object }): void {
  if (constructor == null) throw wrongType("ctor", "of type function", constructor);
  if (parent == null) throw wrongType("superCtor", "of type function", parent);
  if (parent.prototype === undefined) throw wrongType("superCtor.prototype", "of type object", undefined);
  Object.defineProperty(constructor, "super_", { value: parent, writable: true, configurable: true });
  Object.setPrototypeOf(constructor.prototype, parent.prototype);
}

export = {
  format,
  formatWithOptions,
  inherits,
  isArray: Array.isArray,
  toUSVString: (text: unknown): string => `${text}`.toWellFormed(),
};
