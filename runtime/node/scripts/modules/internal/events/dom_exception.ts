// `DOMException`.

// In the order of their codes, from 1. The gaps are codes that the standard has retired.
const NAMES = (
  "IndexSize - HierarchyRequest WrongDocument InvalidCharacter - NoModificationAllowed NotFound NotSupported " +
  "InUseAttribute InvalidState Syntax InvalidModification Namespace InvalidAccess - TypeMismatch Security Network " +
  "Abort URLMismatch QuotaExceeded Timeout InvalidNodeType DataClone"
).split(" ");

export class DOMException extends Error {
  readonly #name: string;

  constructor(message: unknown = "", options: string | { name?: unknown; cause?: unknown } = "Error") {
    const isObject = typeof options === "object" && options !== null;
    super(`${message}`, isObject ? options : undefined);
    this.#name = `${isObject ? (options.name ?? "Error") : options}`;
    if (this.stack?.startsWith("Error")) this.stack = this.#name + this.stack.slice("Error".length);
  }

  // The constructor of `Error` asks for the name before the field exists.
  override get name(): string {
    return #name in this ? this.#name : "Error";
  }

  get code(): number {
    return NAMES.findIndex(name => name !== "-" && `${name}Error` === this.name) + 1;
  }
}

Object.defineProperty(DOMException.prototype, Symbol.toStringTag, { value: "DOMException", configurable: true });
