//! Sends a context's `console` to the host.

use jsmelt_builtins::output::Sink;

use crate::{Context, Result, function};

/// Which of the console's methods wrote a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// `console.debug`.
    Debug,
    /// `console.log`, `info`, `table` and the like, and `print`.
    Info,
    /// `console.warn`.
    Warn,
    /// `console.error`, `assert` and `trace`.
    Error,
}

impl Context {
    /// Gives `write` the text of each call of `console` or `print`, which then no longer go to standard output and error.
    ///
    /// ```
    /// use std::sync::mpsc;
    /// use jsmelt::{Context, Level, js};
    ///
    /// let (mut cx, (sender, lines)) = (Context::new(), mpsc::channel());
    /// cx.set_console(move |level, text| sender.send((level, text.to_owned())).unwrap())?;
    /// let () = js! { in cx; console.warn("%d left", 3, [1]) }?;
    /// assert_eq!(lines.recv(), Ok((Level::Warn, "3 left [ 1 ]".to_owned())));
    /// # Ok::<(), jsmelt::Error>(())
    /// ```
    pub fn set_console(&mut self, write: impl Fn(Level, &str) + 'static) -> Result<()> {
        const LEVELS: [Level; 4] = [Level::Debug, Level::Info, Level::Warn, Level::Error];
        let sink = function(move |level: usize, text: String| write(LEVELS[level], &text));
        self.shared.enter(|session| {
            session.cx.state::<Sink>().0 = Some(session.import(&sink)?);
            Ok(())
        })
    }

    /// Sends the console to the `log` crate, under this target.
    #[cfg(feature = "log")]
    pub fn log_console(&mut self, target: &'static str) -> Result<()> {
        self.set_console(move |level, text| {
            let level = match level {
                Level::Debug => log::Level::Debug,
                Level::Info => log::Level::Info,
                Level::Warn => log::Level::Warn,
                Level::Error => log::Level::Error,
            };
            log::log!(target: target, level, "{text}");
        })
    }
}
