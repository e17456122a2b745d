//! An editor whose commands come from a plug-in. `--declarations` prints `js/host.d.ts`.

use std::collections::BTreeMap;
use std::time::Duration;

use jsmelt::{Context, Declarations, Error, Function, Instance, Promise, Result};

jsmelt::include_js!(mod tidy = "js/tidy.mts", host_modules = ["host:editor"]);

/// An open file.
#[jsmelt::class]
struct Buffer {
    #[js(get, set)]
    text: String,
}

#[jsmelt::class]
impl Buffer {
    fn new(text: &str) -> Self {
        Buffer { text: text.to_owned() }
    }

    #[js(get)]
    fn line_count(&self) -> usize {
        self.text.lines().count()
    }
}

#[derive(Default)]
struct Editor {
    commands: BTreeMap<String, Function>,
    notices: Vec<String>,
}

#[jsmelt::host_module("host:editor", classes(Buffer))]
impl Editor {
    /// Adds a command, which gets the current buffer.
    fn command(&mut self, name: String, run: Function) {
        self.commands.insert(name, run);
    }

    /// Shows a line to the user.
    fn notify(&mut self, text: String) {
        self.notices.push(text);
    }
}

/// Gives the text after the commands, and the notices.
async fn edit(text: &str, commands: &[String]) -> Result<(String, Vec<String>)> {
    let mut cx = Context::builder().memory_limit(16 << 20).deadline(Duration::from_secs(1)).build();
    let editor = cx.add_module(Editor::default())?;
    tidy::load(&mut cx)?;
    let buffer = Instance::new(Buffer::new(text));
    for name in commands {
        let command = editor.borrow()?.commands.get(name).cloned();
        let command = command.ok_or_else(|| Error::new("Error", format!("there is no command {name:?}")))?;
        command.call::<Promise<()>>(&mut cx, (&buffer,))?.await?;
    }
    Ok((buffer.take()?.text, editor.take()?.notices))
}

fn declarations() -> String {
    Declarations::new().module::<Editor>().to_string()
}

fn main() -> Result<()> {
    let commands = Vec::from_iter(std::env::args().skip(1));
    if commands == ["--declarations"] {
        print!("{}", declarations());
    } else {
        println!("{:?}", pollster::block_on(edit("one  \ntwo \nthree", &commands))?);
    }
    Ok(())
}

#[test]
fn a_plug_in_edits_a_buffer_and_cannot_hang_the_editor() {
    let edited = pollster::block_on(edit("a \nb\nc", &["trim".into(), "count".into()])).unwrap();
    assert_eq!(edited, ("a\nb\nc".to_owned(), vec!["3 lines, and 2 in a new one".to_owned()]));
    assert_eq!(
        pollster::block_on(edit("", &["hang".into()])).unwrap_err().kind(),
        jsmelt::ErrorKind::Deadline
    );
}

#[test]
fn the_declarations_are_up_to_date() {
    assert_eq!(declarations(), include_str!("../js/host.d.ts"));
}

#[test]
fn an_instance() -> Result<()> {
    use jsmelt::js;
    let mut cx = Context::new();
    cx.set_global("Buffer", jsmelt::constructor::<Buffer>())?;
    let buffer: Instance<Buffer> = js! { in cx; new Buffer("a") }?;
    buffer.borrow_mut()?.text.push('b');
    assert!(js! { in cx; @{buffer}.text === "ab" }?);
    Ok(())
}
