//! Programs that read a terminal key by key.
#![cfg(unix)]

use rexpect::session::spawn_command;

use crate::Project;

const SCRIPT: &str = r#"
const reader = require("readline").createInterface({ input: process.stdin, output: process.stdout });
reader.question("name? ", name => {
    console.log(`[${name}] raw: ${process.stdin.isRaw}`);
    if (name === "exit") process.exit(3);
    if (name === "throw") throw new Error("thrown");
    if (name === "signal") process.kill(process.pid, "SIGTERM");
});
"#;

#[test]
fn a_line_is_edited_and_the_terminal_is_restored_on_every_exit() {
    let (project, _) = Project::with(&[("main.js", SCRIPT)]).ship("jsmelt build main.js");
    for (keys, shown, status) in [
        ("xitt\x7f\x01e\r", "[exit] raw: true", 3),
        ("throw\r", "Error: thrown", 1),
        ("signal\r", "[signal] raw: true", 143),
        ("abc\x03", "abc", 0),
    ] {
        let mut shell = std::process::Command::new("sh");
        shell.args([
            "-c",
            r#"before=$(stty -g); bin/tool; s=$?; [ "$before" = "$(stty -g)" ] && echo "restored after $s.""#,
        ]);
        shell.current_dir(project.path(""));
        let mut terminal = spawn_command(shell, Some(120_000)).unwrap();
        terminal.exp_string("name? ").unwrap();
        terminal.send(keys).and_then(|_| terminal.flush()).unwrap();
        terminal.exp_string(shown).unwrap();
        terminal.exp_string(&format!("restored after {status}.")).unwrap();
    }
}
