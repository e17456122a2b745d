// Live bindings, a cycle, namespaces, top-level await, JSON and import().
import increment, { count, describe } from "./counter.mjs";
import * as all from "./everything.mjs";
import settings from "./settings.json" with { type: "json" };

export function hoisted() { return "hoisted" }
export let late = "late";

increment();
console.log(count, all.count, all.counter.count, describe(), Object.keys(all), settings);
try { count = 0 } catch (error) { console.log(error.message) }
console.log(import.meta.url.endsWith("/modules/main.mjs"), (await import("./lazy.mjs")).default);
await import("./" + "absent.mjs").catch(error => console.log(error.code));
