// `node:tty`.
import { terminal } from "node:internal/bindings/terminal";
import { invalidValue } from "node:internal/errors";
import { checkInteger } from "node:internal/option_checks";
import { type Environment, process } from "node:internal/process/environment";
import { type Callback, colorDepth, StandardStream } from "node:internal/standard_stream";

function isatty(descriptor: number): boolean {
  return descriptor === (descriptor | 0) && terminal.isTerminal(descriptor);
}

/** The control sequence that moves the cursor by `distance`, with the letter for each direction. */
function step(distance: number, backward: string, forward: string): string {
  return distance < 0 ? `\x1b[${-distance}${backward}` : distance > 0 ? `\x1b[${distance}${forward}` : "";
}

class WriteStream extends StandardStream {
  isTTY: boolean;
  columns?: number;
  rows?: number;

  constructor(descriptor: number) {
    super(checkInteger("fd", descriptor, 0, 2 ** 31 - 1));
    this.isTTY = isatty(descriptor);
    [this.columns, this.rows] = terminal.size(descriptor);
  }

  _refreshSize(): void {
    const [columns, rows] = terminal.size(this.fd);
    if (columns === this.columns && rows === this.rows) return;
    Object.assign(this, { columns, rows });
    this.emit("resize");
  }

  getWindowSize(): (number | undefined)[] {
    return [this.columns, this.rows];
  }

  getColorDepth(environment: Environment = process.env): number {
    return colorDepth(environment);
  }

  hasColors(count: number | Environment = 16, environment?: Environment): boolean {
    if (typeof count === "object") [count, environment] = [16, count];
    checkInteger("count", count, 2, Number.MAX_SAFE_INTEGER);
    return count <= 2 ** colorDepth(environment ?? process.env);
  }

  cursorTo(x: number, y?: number | Callback, callback?: Callback): boolean {
    if (typeof y === "function") [y, callback] = [undefined, y];
    if (Number.isNaN(x)) throw invalidValue("x", x);
    if (Number.isNaN(y)) throw invalidValue("y", y);
    return this.write(typeof y === "number" ? `\x1b[${y + 1};${x + 1}H` : `\x1b[${x + 1}G`, callback);
  }

  moveCursor(right: number, down: number, callback?: Callback): boolean {
    return this.write(step(right, "D", "C") + step(down, "A", "B"), callback);
  }

  clearLine(direction: number, callback?: Callback): boolean {
    return this.write(`\x1b[${direction < 0 ? 1 : direction > 0 ? 0 : 2}K`, callback);
  }

  clearScreenDown(callback?: Callback): boolean {
    return this.write("\x1b[0J", callback);
  }
}

export = { isatty, WriteStream };
