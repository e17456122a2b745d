// Parses a command line, prints its help, and ends with commander's own error and status.
const { Command, Option } = require("commander");

const program = new Command("pack").version("1.0.0").option("-v, --verbose", "say more");
program.command("add").description("add files").argument("<files...>")
    .addOption(new Option("-l, --level <n>", "how hard to squeeze").choices(["1", "9"]).default("1"))
    .action((files, options) => console.log(files, options, program.opts()));
program.parse(["-v", "add", "a", "b", "--level=9"], { from: "user" });
console.log(program.commands[0].helpInformation());
program.parse(["ad"], { from: "user" });
