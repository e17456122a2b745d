export interface Shape { sides: number }
export type Name = string;
export const square: Shape = { sides: 4 };
