// Shows a prompt and the line that is being edited, which may wrap over several rows.
import { kinds } from "node:internal/bindings/kinds";
import { clearScreenDown, cursorTo, moveCursor, type Output } from "node:internal/readline/cursor";
import { withoutEscapes } from "node:internal/terminal_text";

export interface Position {
  cols: number;
  rows: number;
}

export const widthOf = (text: string): number => kinds.textWidth(withoutEscapes(text));

// Where the cursor is after `text`, from where that started.
export function positionAfter(text: string, columns: number, tabSize: number): Position {
  let rows = 0;
  let offset = 0;
  for (const character of withoutEscapes(text)) {
    if (character === "\n") {
      rows += Math.ceil(offset / columns) || 1;
      offset = 0;
    } else if (character === "\t") {
      offset += tabSize - (offset % tabSize);
    } else {
      const width = character >= " " && character <= "~" ? 1 : kinds.textWidth(character);
      // A wide character does not straddle two rows.
      offset += width + Number(width === 2 && (offset + 1) % columns === 0);
    }
  }
  const cols = offset % columns;
  return { cols, rows: rows + (offset - cols) / columns };
}

// `rowsUp` is how far below the start of the prompt the cursor is now.
export function redraw(output: Output, rowsUp: number, text: string, end: Position, cursor: Position): void {
  moveCursor(output, 0, -rowsUp);
  cursorTo(output, 0);
  clearScreenDown(output);
  output?.write(text);
  // A terminal wraps only when it gets one more character.
  if (end.cols === 0 && end.rows > 0) output?.write(" ");
  cursorTo(output, cursor.cols);
  moveCursor(output, 0, cursor.rows - end.rows);
}

// Lists completions in columns. An empty one starts a new group.
export function inColumns(items: string[], columns: number): string {
  const width = items.reduce((most, item) => Math.max(most, widthOf(item)), 0) + 2;
  const perRow = columns === Infinity ? 1 : Math.floor(columns / width) || 1;
  let text = "\r\n";
  let inRow = 0;
  let padding = "";
  for (const item of items) {
    if (item === "" || inRow === perRow) [text, inRow, padding] = [`${text}\r\n`, 0, ""];
    text += item === "" ? "\r\n" : padding + item;
    if (item !== "") [inRow, padding] = [inRow + 1, " ".repeat(width - widthOf(item))];
  }
  return `${text}${inRow > 0 ? "\r\n\r\n" : ""}`;
}
