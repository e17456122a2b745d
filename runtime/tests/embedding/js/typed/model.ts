export interface Entity {
  readonly id: string & { brand: "id" };
}

/**
 * A basket.
 *
 * ```rust
 * compile_error!("a comment's code is text");
 * ```
 *
 *     and so is this
 */
export interface Order extends Entity {
  /** In the order of entry. */
  lines: Line[];
  placedAt?: Date;
  note: string | null;
  type: "retail" | "trade-in";
  level: Level;
  parent?: Order;
  labels: Record<string, number>;
  address: { zip: [number, string] };
}

export type Line = Pick<Product, "name"> & Partial<Omit<Product, "name">>;

interface Product { name: string; price: number }

export enum Level { Low = 1, HIGH_RISK = Low << 3 }
export enum Kind { Circle = "circle", Square = "square" }

export const SIZES = ["small", "large"] as const;
export type Size = (typeof SIZES)[number];
