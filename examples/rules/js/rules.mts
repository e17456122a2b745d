export type Tier = "new" | "regular" | "gold";

export interface Order {
  tier: Tier;
  lines: { product: string; cents: number; count: number }[];
  coupon?: string;
}

/** What the shop should do with an order. */
export type Decision =
  | { action: "accept"; totalCents: number }
  | { action: "review"; reasons: string[] };

export class Engine {
  constructor(private readonly limitCents: number) {}

  decide(order: Order): Decision {
    const total = order.lines.reduce((sum, line) => sum + line.cents * line.count, 0);
    const reasons: string[] = [];
    if (order.tier === "new" && total > this.limitCents) reasons.push("a large first order");
    if (order.coupon !== undefined && !/^[A-Z]{4}$/.test(order.coupon)) reasons.push("an odd coupon");
    if (reasons.length > 0) return { action: "review", reasons };
    return { action: "accept", totalCents: order.tier === "gold" ? Math.round(total * 0.9) : total };
  }
}
