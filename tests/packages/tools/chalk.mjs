// Styles text at each level of colour support.
import chalk, { Chalk } from "chalk";

console.log(chalk.level, chalk.red("plain, as this is no terminal"));
for (const level of [1, 2, 3]) {
    const style = new Chalk({ level });
    console.log(JSON.stringify(style.bold.underline("one", style.hex("#ff8800")("two\nlines"), style.bgRgb(1, 2, 200)("three"))));
}
