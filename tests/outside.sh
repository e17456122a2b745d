#!/usr/bin/env bash
# Uses js!, include_js! and build.rs from a crate outside the workspace: on both editions, in debug and
# release, with panic = "abort", under clippy -D warnings, and among names that the emitter also uses.
# It compiles the runtime several times and needs npm, so it is not part of `cargo test`.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$repository/target/outside}"
crate=$(mktemp -d)
trap 'rm -rf "$crate"' EXIT
cd "$crate"
mkdir src js
cp "$repository/Cargo.lock" .

echo 'export function double(cx) { return cx * 2 }' > js/included.mjs
echo 'var built = 1' > js/built.js
echo 'fn main() -> Result<(), jsmelt_compiler::BuildError> {
    jsmelt_compiler::Build::new().file("js/built.js").compile("built")
}' > build.rs
cat > src/main.rs <<'RUST'
#![forbid(unsafe_code)]

jsmelt::include_js!(mod included = "js/included.mjs");
jsmelt::include_module!(built);

struct Value(u32);
type Result = jsmelt::Result<()>;
mod script {
    pub const SCRIPT: u32 = 100;
}

fn main() -> Result {
    let (cx, mut context) = (Value(20), jsmelt::Context::new());
    built::load(&mut context)?;
    let doubled: u32 = included::double(&mut context, cx.0)?;
    let total: u32 = jsmelt::js! { in context; let cx = @{doubled}, Result = @{script::SCRIPT}; cx + Result + built }?;
    println!("{total}");
    Ok(())
}
RUST

expect() {
    local actual
    actual=$(cargo run --quiet "${@:2}")
    [ "$actual" = "$1" ] || { echo "expected $1, not $actual" >&2; exit 1; }
}

for edition in 2021 2024; do
    cat > Cargo.toml <<TOML
[package]
name = "outside"
edition = "$edition"
[dependencies]
jsmelt = { path = "$repository/runtime" }
[build-dependencies]
jsmelt-compiler = { path = "$repository/compiler" }
[profile.release]
panic = "abort"
TOML
    cargo clippy --quiet -- -D warnings
    expect 141
    expect 141 --release
    echo "edition $edition: ok"
done

# A crate is rebuilt when one of its scripts changes, and only then.
echo 'var built = 2' > js/built.js
expect 142
echo 'export function double(cx) { return cx * 3 }' > js/included.mjs
expect 162
echo 'unrelated' > js/other.js
if cargo build 2>&1 | grep Compiling; then echo "rebuilt for no reason" >&2; exit 1; fi
echo "rebuilds: ok"

# Input past the limits is a compile error that says so, under a cap on memory too.
refused() {
    echo "fn main() { $2 }" > src/main.rs
    local complaint
    complaint=$(ulimit -v 3000000; timeout 60 cargo check --quiet 2>&1 | cut -c1-200) || true
    grep -q "$1" <<< "$complaint" || { echo "expected \"$1\", not: $complaint" >&2; exit 1; }
}
repeat() { head -c "$2" /dev/zero | tr '\0' "$1"; }
repeat '(' 1000000 > js/deep.js
truncate -s 4G js/huge.js
refused "too deeply" 'jsmelt::include_js!(mod deep = "js/deep.js");'
refused "larger than 64 MB" 'jsmelt::include_js!(mod huge = "js/huge.js");'
refused "too deeply" "let _: jsmelt::Result<()> = jsmelt::js!(r#\"$(repeat '(' 100000)\"#);"
refused "too deeply" "let _: jsmelt::Result<()> = jsmelt::js! { $(repeat '[' 1500)$(repeat ']' 1500) };"
echo "limits: ok"

# This example is outside the workspace too, since it needs npm.
cd "$repository/examples/markdown"
npm install --silent
expect $'<h1>Title</h1>\n<p>Some <em>included</em> text.</p>' -- page.md
echo "markdown: ok"
