// Sends the first so many bytes of a file to a reader that takes a millisecond over every eighth chunk.
const fs = require("node:fs");
const { Writable, pipeline } = require("node:stream");

let chunks = 0;
let bytes = 0;
const reader = new Writable({
  write(chunk, _encoding, done) {
    bytes += chunk.length;
    if (++chunks % 8 === 0) setTimeout(done, 1);
    else done();
  },
});
pipeline(fs.createReadStream(process.argv[2], { end: Number(process.argv[3]) - 1 }), reader, () => console.log(bytes));
