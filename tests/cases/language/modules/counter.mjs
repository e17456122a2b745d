import { hoisted, late } from "./main.mjs";

try { late } catch (error) { console.log(hoisted(), error.name) }
export let count = await Promise.resolve(1);
export default () => count++;
export const describe = () => late;
