import { Cursor, VERSION, insert, rowAt } from "host:db";
import * as db from "host:db";

export async function fill() {
  for (let rowId = 1; rowId <= limit; rowId++) insert({ rowId, state: { kind: "brand-new" } });
  const cursor = new Cursor();
  cursor.advance();
  return [VERSION, (await rowAt(cursor)).rowId, Object.keys(db).join()];
}
