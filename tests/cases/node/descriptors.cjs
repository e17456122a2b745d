const fs = require("fs");
const { O_CREAT, O_EXCL, O_RDWR, O_WRONLY, O_APPEND, O_TRUNC } = require("constants");

fs.mkdirSync("folder");
for (const bits of [O_RDWR, O_WRONLY | O_CREAT, O_RDWR | O_CREAT | O_EXCL, O_WRONLY | O_APPEND, O_RDWR | O_CREAT, O_WRONLY | O_TRUNC]) {
  try {
    const descriptor = fs.openSync("folder/file", bits);
    fs.writeSync(descriptor, String(bits & 3));
    fs.closeSync(descriptor);
    console.log(fs.readFileSync("folder/file", "utf8"));
  } catch (error) {
    console.log(error.code);
  }
}

function Wrapped(...args) { fs.ReadStream.apply(this, args); }
Wrapped.prototype = Object.create(fs.ReadStream.prototype);
(async () => {
  for await (const entry of await fs.promises.opendir("folder")) console.log(entry.name, entry.isFile());
  for await (const text of new Wrapped("folder/file", "utf8")) console.log(text);
  console.log(fs.createWriteStream("other") instanceof fs.WriteStream);
})();
