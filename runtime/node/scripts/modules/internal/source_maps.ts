// The switch for source maps. A stack trace has TypeScript's own lines without one, and no other map is read.
import { checkType, warn } from "node:internal/errors";
import { checkObject } from "node:internal/option_checks";

interface Options {
  nodeModules?: boolean;
  generatedCode?: boolean;
}

let hasWarned = false;

export function setSourceMapsSupport(enabled: boolean, options: Options = {}): void {
  checkType("enabled", "boolean", enabled);
  checkObject("options", options);
  const { nodeModules = false, generatedCode = false } = options;
  checkType("options.nodeModules", "boolean", nodeModules);
  checkType("options.generatedCode", "boolean", generatedCode);
  if (enabled && !hasWarned) warn("jsmelt does not apply source maps to stack traces");
  hasWarned ||= enabled;
}

export function setSourceMapsEnabled(enabled: boolean): void {
  setSourceMapsSupport(enabled);
}

export function getSourceMapsSupport(): object {
  return { __proto__: null, enabled: false, nodeModules: false, generatedCode: false };
}
