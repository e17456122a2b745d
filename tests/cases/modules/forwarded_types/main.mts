import * as all from "./index.mjs";
export { Name, Shape } from "./index.mjs";

console.log(Object.keys(all), all.square);
