// test: args opendirSync cpSync
// test: env TZ=America/New_York
// What a program reaches only by a computed name is there, and a change of TZ takes effect.
const fs = require("node:fs");
for (const name of process.argv.slice(2)) console.log(typeof fs[name]);

const show = () => console.log(new Date(0).getHours(), new Date(2020, 6, 1).toISOString());
show();
process.env.TZ = "Asia/Tokyo";
show();
process.env.TZ = "UTC";
show();
