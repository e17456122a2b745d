// Compresses a file at two levels, and expands it again.
import { readFileSync } from "node:fs";
import { gzip, ungzip } from "pako";

const bytes = readFileSync(process.argv[2]);
for (const level of [1, 6]) {
    const packed = gzip(bytes, { level });
    console.log(packed.length, bytes.equals(ungzip(packed)));
}
