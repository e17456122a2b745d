#!/usr/bin/env bash
# Installs jsmelt as its users do, from packaged crates and from a git URL, and uses it with the checkout gone.
# It compiles everything several times, so it is not part of `cargo test`.
#
# Usage: install.sh [packages] [git]. It checks the committed tree, and needs sccache on PATH.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
command -v sccache >/dev/null || { echo "sccache is needed: cargo install sccache" >&2; exit 2; }
work=$(mktemp -d)
# A server of its own, which leaves the user's alone.
export SCCACHE_DIR=$work/sccache SCCACHE_SERVER_PORT=${SCCACHE_SERVER_PORT:-42261}
trap 'sccache --stop-server >/dev/null 2>&1 || true; rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target CARGO_PROFILE_DEV_DEBUG=false
host=$(rustc --print host-tuple)

expect() {
    local actual
    actual=$("${@:2}")
    [ "$actual" = "$1" ] || { echo "${*:2} printed $actual, not $1" >&2; exit 1; }
}

# Builds a crate whose dependencies come from $1, with the rest of the arguments for cargo.
use_the_library() {
    rm -rf "$work/user" && mkdir -p "$work/user/src" && cd "$work/user"
    cp "$repository/Cargo.lock" .
    printf '[package]\nname = "user"\nedition = "2024"\n[dependencies]\njsmelt = %s\n[build-dependencies]\njsmelt-compiler = %s\n' "$1" "$1" > Cargo.toml
    echo 'var built = 6' > built.js
    echo 'fn main() { jsmelt_compiler::Build::new().file("built.js").compile("built").unwrap() }' > build.rs
    echo 'jsmelt::include_module!(built);
    fn main() -> jsmelt::Result<()> {
        let mut cx = jsmelt::Context::new();
        built::load(&mut cx)?;
        let answer: u32 = jsmelt::js! { in cx; built * 7 }?;
        Ok(println!("{answer}"))
    }' > src/main.rs
    expect 42 cargo run --quiet "${@:2}"
}

# Uses the command in $1/bin, starting from an empty cache.
use_the_command() (
    export PATH=$1/bin:$PATH JSMELT_CACHE_DIR=$1/cache
    cd "$1"
    printf '#!/usr/bin/env -S jsmelt run\nconsole.log(6 * 7)\n' > app.js
    RUSTC_WRAPPER=sccache jsmelt build app.js
    expect 42 ./app
    sccache --show-stats | grep -Eq '^Cache (hits|misses) +[1-9]' || { echo "sccache cached nothing" >&2; exit 1; }
    # With no cargo there can be no download.
    export CARGO=false
    echo 'console.log("offline")' >> app.js
    chmod +x app.js
    expect $'42\noffline' ./app.js
    jsmelt build app.js --target "$host" -o targeted
    expect $'42\noffline' ./targeted
    expect --preload bash -c 'source <(jsmelt completions bash); COMP_WORDS=(jsmelt build --prel) COMP_CWORD=2; _jsmelt jsmelt --prel build; echo "${COMPREPLY[@]}"'
)

from_packages() {
    git clone --quiet "$repository" "$work/checkout"
    (cd "$work/checkout" && cargo package --quiet --workspace)
    rm -rf "$work/checkout"
    mkdir "$work/crates"
    for crate in "$CARGO_TARGET_DIR"/package/jsmelt*.crate; do tar -xzf "$crate" -C "$work/crates"; done
    # These stand in for the registry.
    local patches=() folder name
    for folder in "$work"/crates/*; do
        name=${folder##*/} && name=${name%-*}
        [[ $name = jsmelt-cli || $name = jsmelt-tests ]] || patches+=(--config "patch.crates-io.$name.path='$folder'")
    done
    cargo install --quiet --debug --root "$work/packaged" --path "$work"/crates/jsmelt-cli-* "${patches[@]}"
    use_the_library '"*"' "${patches[@]}"
    rm -rf "$work/crates"
    use_the_command "$work/packaged"
}

from_git() {
    git clone --quiet "$repository" "$work/checkout"
    cargo install --quiet --debug --locked --root "$work/cloned" --git "file://$work/checkout" jsmelt-cli
    use_the_library "{ git = \"file://$work/checkout\" }"
    rm -rf "$work/checkout"
    use_the_command "$work/cloned"
}

[ $# -gt 0 ] || set -- packages git
for way; do
    cd "$work"
    "from_$way"
    echo "from $way: ok"
done
