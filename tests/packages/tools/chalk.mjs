// Styles text at each level of colour support.
import chalk, { Chalk } from "chalk";

console.log(chalk.level, chalk.red("plain, as this is no terminal"));
for (const level of [1, 2, 3]) {
    const { bold, hex, bgRgb } = new Chalk({ level });
    console.log(JSON.stringify(bold.underline("one", hex("#ff8800")("two\nlines"), bgRgb(1, 2, 200)("three"))));
}
