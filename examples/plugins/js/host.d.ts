// Written by jsmelt from the host's Rust.

declare module "host:editor" {
  /** An open file. */
  export class Buffer {
    get text(): string;
    set text(value: string);
    constructor(text: string);
    get lineCount(): number;
  }
  /** Adds a command, which gets the current buffer. */
  export function command(name: string, run: ((...args: any[]) => unknown)): void;
  /** Shows a line to the user. */
  export function notify(text: string): void;
}
