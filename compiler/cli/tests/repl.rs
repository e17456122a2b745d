//! Types into `jsmelt repl` through a pseudo-terminal.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

struct Terminal(PtySession);

impl Terminal {
    fn open(dialect: &str, history: &Path) -> Terminal {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jsmelt"));
        command.args(["repl", "--dialect", dialect]).env("TERM", "xterm").env("JSMELT_REPL_HISTORY", history);
        Terminal(spawn_command(command, Some(60_000)).unwrap())
    }

    /// Waits for a prompt, types `keys`, and waits for `answer`.
    #[track_caller]
    fn exchange(&mut self, prompt: &str, keys: &str, answer: &str) {
        self.0.exp_string(prompt).unwrap();
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self.0.exp_string(answer).unwrap();
    }
}

#[test]
fn a_session_keeps_its_state_and_its_history() {
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("history");
    let mut terminal = Terminal::open("js", &history);
    terminal.exchange("> ", "let list = [1,\r", "\n");
    terminal.exchange("... ", "2]\r", "undefined");
    terminal.exchange(
        "> ",
        "list.a.b\r",
        "Uncaught TypeError: Cannot read properties of undefined (reading 'b')",
    );
    terminal.exchange("> ", "1 + )\r", "SyntaxError: Unexpected token");
    terminal.exchange("> ", "function abandoned() {\r", "\n");
    terminal.exchange("... ", "\x03", "\n");
    terminal.exchange("> ", "const next = await Promise.resolve(list.length + 1)\r", "undefined");
    terminal.exchange("> ", "{ list, next, text: \"a\" }\r", "{ list: [ 1, 2 ], next: 3, text: 'a' }");
    terminal.exchange("> ", &format!("7 * 1{LEFT}11\r"), "777");
    terminal.exchange("> ", "\x04", "\n");
    terminal.0.exp_eof().unwrap();

    Terminal::open("js", &history).exchange("> ", &format!("{UP} + 1\r"), "778");
}

#[test]
fn each_dialect_keeps_its_variables_and_its_rules() {
    let no_history = Path::new("");
    let mut sjs = Terminal::open("sjs", no_history);
    sjs.exchange("> ", "let a = 6;\r", "undefined");
    sjs.exchange("> ", "a % 2\r", "sjs has no `%` operator");
    sjs.exchange("> ", "a * 7\r", "42");

    let mut smalljs = Terminal::open("smalljs", no_history);
    smalljs.exchange("> ", "var a = 85; function half(n) { return n / 2; }\r", "\n");
    smalljs.exchange("> ", "half(1, 2)\r", "Uncaught TypeError");
    smalljs.exchange("> ", "half(a)\r", "42\r");

    let mut banana = Terminal::open("banana", no_history);
    banana.exchange("> ", "let a = [6 * 7];\r", "\n");
    banana.exchange("> ", "dump();\r", "42");
    banana.exchange("> ", "delete a;\r", "\n");
    banana.exchange("> ", "a\r", "Uncaught ReferenceError");
    banana.exchange("> ", "let a = \"again\"; toupper(a)\r", "AGAIN");
}
