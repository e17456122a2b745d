#!/usr/bin/env bash
# Fuzzes the parsers that this project wrote. It needs `cargo install cargo-fuzz`.
#
# Usage: run.sh [SECONDS [TARGET…]]
set -euo pipefail
cd "$(dirname "$0")"
seconds=${1:-600}
[ $# -gt 1 ] || set -- "$seconds" banana dates json profiles

cp ../../Cargo.lock .
mkdir -p corpus/{banana,dates,json,profiles}
cp ../cases/banana/*.js corpus/banana
printf '%s' '{"a": [1, -2.5e3, true, null], "\u00e9\n": {"__proto__": "é"}}' > corpus/json/seed
printf '%s' '+002024-02-29T12:30:45.678+05:30' > corpus/dates/iso
printf '%s' 'Thu, 29 Feb 2024 1:02:03 PM GMT-0800 (Pacific)' > corpus/dates/legacy
[ -f corpus/profiles/seed ] || ${JSMELT:-cargo run --quiet --manifest-path ../../Cargo.toml --bin jsmelt --} run --debug --record corpus/profiles/seed profiled.js

for target in "${@:2}"; do
    # Sanitizers need a nightly Rust, and would object to the collector's scan of the stack.
    cargo fuzz run --fuzz-dir . --sanitizer none "$target" -- -max_total_time="$seconds" -timeout=10
done
