// Copies a file through a pipeline of streams.
const fs = require("node:fs");
const { PassThrough } = require("node:stream");
const { pipeline } = require("node:stream/promises");

const [from, to] = process.argv.slice(2);
pipeline(fs.createReadStream(from), new PassThrough(), fs.createWriteStream(to)).then(() => {
  console.log(fs.statSync(to).size);
  fs.unlinkSync(to);
});
