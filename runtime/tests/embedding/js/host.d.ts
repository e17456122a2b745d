// Written by jsmelt from the host's Rust.
declare var cursors: Array<Cursor>;
/** Walks the rows. */
declare interface Cursor {
  get position(): number;
  /**
   * Steps on.
   *
   * It never fails. *\/
   */
  advance(by?: number | null): void;
}

declare module "host:db" {
  /** Walks the rows. */
  export class Cursor {
    get position(): number;
    constructor();
    /**
     * Steps on.
     *
     * It never fails. *\/
     */
    advance(by?: number | null): void;
  }
  export const VERSION: number;
  /** Gives the number of rows. */
  export function insert(row: Row): number;
  /** A stored row. */
  export type Row = {
    /** Unique. */
    rowId: number;
    madeAt?: Date | null;
    state: State;
  } & (Record<string, boolean>);
  export type State = { kind: "brand-new" } | { kind: "moved" } & {
    to: Row;
  };
  export function rowAt(cursor: Cursor): Promise<Row | null>;
  export function _delete(default_: Uint8Array, then: ((...args: any[]) => unknown)): unknown;
  export { _delete as "delete" };
}
