//! Closures and instances that a script drops are freed while it runs. It has a process to itself, so that nothing
//! else moves the figure.

#![cfg(target_os = "linux")]

use jsmelt::{Context, Value, constructor, function, js};

fn peak_kilobytes() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}

#[jsmelt::class]
struct Holder {
    _ballast: Vec<u8>,
    #[js(set)]
    value: Option<Value>,
}

#[jsmelt::class]
impl Holder {
    fn new() -> Self {
        Holder { _ballast: vec![1; 1000], value: None }
    }
}

#[test]
fn a_million_callbacks_and_instances_leave_memory_flat() {
    let mut cx = Context::new();
    let callback = function(|| {
        let ballast = vec![1_u8; 1000];
        function(move || ballast.len())
    });
    let [early, late]: [u64; 2] = js! { in cx;
        const Holder = @{constructor::<Holder>()}, callback = @{callback}, peak = @{function(peak_kilobytes)};
        let early;
        for (let i = 0; i < 1e6; i++) {
            const holder = new Holder();
            holder.value = [holder, callback()];
            if (i === 1e5) early = peak();
        }
        [early, peak()]
    }
    .unwrap();
    // Keeping them would take two gigabytes.
    assert!(late - early < 16 << 10, "the peak grew from {early} to {late} kB");
}
