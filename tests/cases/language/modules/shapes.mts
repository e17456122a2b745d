export interface Shape { area(): number }
export type Size = number;
export const unit: Size = 1;
