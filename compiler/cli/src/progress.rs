//! Tells the user what a slow build is doing. A quick step prints nothing.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(3);
const FRAME: Duration = Duration::from_millis(100);

/// Runs `work`, which may report details through the function it is given. Once it proves slow, a
/// terminal gets a spinner and a log gets one line.
pub fn step<T>(title: &str, work: impl FnOnce(&dyn Fn(&str)) -> T) -> T {
    let bar = ProgressBar::hidden().with_prefix(title.to_string());
    let (finished, waiting) = channel::<()>();
    thread::scope(|scope| {
        let bar = &bar;
        scope.spawn(move || {
            let still_running = |wait| waiting.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !still_running(PATIENCE) {
                return;
            }
            if !stderr().is_terminal() {
                return eprintln!("jsmelt: {title}");
            }
            let style = ProgressStyle::with_template("{spinner} {prefix} [{elapsed}] {wide_msg}");
            bar.set_style(style.expect("the template is valid"));
            bar.set_draw_target(indicatif::ProgressDrawTarget::stderr());
            while still_running(FRAME) {
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let _finished = finished;
        work(&|detail| bar.set_message(detail.to_string()))
    })
}
