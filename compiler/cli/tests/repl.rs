//! Types into `jsmelt repl` through a pseudo-terminal.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

struct Terminal(PtySession);

impl Terminal {
    fn open(history: &Path) -> Terminal {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jsmelt"));
        command.arg("repl").env("TERM", "xterm").env("JSMELT_REPL_HISTORY", history);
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
    let mut terminal = Terminal::open(&history);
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

    Terminal::open(&history).exchange("> ", &format!("{UP} + 1\r"), "778");
}
