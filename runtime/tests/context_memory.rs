//! Dropped contexts give all their memory back. It has a process to itself, so that nothing else
//! moves the figure.

#![cfg(target_os = "linux")]

use jsmelt::{Context, function, js};

fn resident_kilobytes() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}

#[test]
fn ten_thousand_contexts_leave_memory_flat() {
    let use_and_drop = |_| {
        let mut cx = Context::new();
        let ballast = vec![1_u8; 1000];
        cx.set_global("size", function(move || ballast.len())).unwrap();
        let _: jsmelt::Object =
            js! { in cx; globalThis.ring = new Map([[1, new Array(size())]]); ring.set(2, ring) }.unwrap();
    };
    (0..500).for_each(use_and_drop);
    let before = resident_kilobytes();
    (0..10_000).for_each(use_and_drop);
    let growth = resident_kilobytes().saturating_sub(before);
    assert!(growth < 500, "memory grew by {growth} kB, which is over 50 bytes a context");
}
