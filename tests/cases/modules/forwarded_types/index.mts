import { Name } from "./shapes.mjs";
export { Shape, square } from "./shapes.mjs";
export { Name };
