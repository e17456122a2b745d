import { count } from "./counter.cjs";
import plain from "./plain.cjs";
export * from "./counter.cjs";
export * as all from "./counter.cjs";
export { default as first, alias as again } from "./counter.cjs";
export { count as imported, plain };
export default 5;
