// Styles some text, then each line of a file.
import { readFileSync } from "node:fs";
import chalk, { Chalk } from "chalk";

console.log(chalk.level, chalk.red("plain, as this is no terminal"));
for (const level of [1, 2, 3]) {
    const style = new Chalk({ level });
    console.log(JSON.stringify(style.bold.underline("one", style.hex("#ff8800")("two\nlines"), style.bgRgb(1, 2, 200)("three"))));
}

const painter = new Chalk({ level: 3 });
const paint = ([first, second, shade]) => painter.bold.red(`${first} ${painter.underline.ansi256(Number(shade))(second)}`);
console.log(readFileSync(process.argv[2], "utf8").split("\n").map(line => paint(line.split(" "))).join("\n"));
