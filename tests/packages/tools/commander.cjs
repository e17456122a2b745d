// Parses each line of a file as a command line, and prints some help. With COMMAND set, it ends with
// commander's own error and status for that.
const { readFileSync } = require("node:fs");
const { Command, Option } = require("commander");

const program = new Command("pack").version("1.0.0").option("-v, --verbose", "say more");
program.command("add").description("add files").argument("<files...>")
    .addOption(new Option("-l, --level <n>", "how hard to squeeze").choices(["1", "9"]).default("1"))
    .action((files, options) => console.log(files, options, program.opts()));
program.parse(["-v", "add", "a", "b", "--level=9"], { from: "user" });
console.log(program.commands[0].helpInformation());

let total = 0;
for (const line of readFileSync(process.argv[2], "utf8").split("\n")) {
    const tool = new Command().option("-v, --verbose");
    tool.command("copy <from> <to>").option("--depth <n>", "how deep", Number).option("--tag <name>")
        .action((from, to, { depth, tag }) => { total += from.length + to.length + depth + tag.length; });
    tool.parse(line.split(" "), { from: "user" });
}
console.log(total);
if (process.env.COMMAND) program.parse([process.env.COMMAND], { from: "user" });
