#!/usr/bin/env bash
# Compiles tools that use real npm packages, and compares their output and status with Node's.
#
# Usage: check.sh [TOOL…], with names such as zod or semver-cli. JSMELT and NODE name the commands to
# use, and FLAGS the options for `jsmelt build`.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$here/../.." && pwd)
installed=$root/.peers/packages
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir -p "$installed"
if ! cmp -s "$here/package.json" "$installed/installed.json"; then
    cp "$here/package.json" "$installed"
    npm install --silent --ignore-scripts --prefix "$installed"
    cp "$here/package.json" "$installed/installed.json"
fi
if [ -z "${NODE:-}" ]; then
    NODE=$root/.peers/node_modules/node/bin/node
    [ -x "$NODE" ] || npm install --silent --prefix "$root/.peers" node@26
fi
if [ -z "${JSMELT:-}" ]; then
    cargo build --quiet --manifest-path "$root/Cargo.toml" --target-dir "$root/target" --bin jsmelt
    JSMELT=$root/target/debug/jsmelt
fi

cp -R "$installed/node_modules" "$here"/tools/* "$work"
cp -R "$root/examples/typescript-tool" "$work"
cp "$root/docs/modules.md" "$work/page.md"
cp "$here/package.json" "$work/data.json"
cd "$work"
"$NODE" "$here/inputs.cjs" 0.01 0

# Each line is a name, an entry, and its arguments.
programs() {
    for tool in "$here"/tools/*; do
        file=${tool##*/}
        echo "${file%.*} $file ${file%.*}.0.input"
    done
    shipped() { "$NODE" -p "path.relative('.', fs.realpathSync('node_modules/.bin/$1'))"; }
    echo "typescript-tool typescript-tool/src/main.ts v1.2.3"
    echo "marked-cli $(shipped marked) --gfm -i page.md"
    echo "js-yaml-cli $(shipped js-yaml) data.json"
    echo "semver-cli $(shipped semver) -r ^1.2 1.3.0 2.0.0 v1.2.9 junk"
}

export COMMAND=ad

record() {
    local status=0
    "${@:2}" > "$1" 2>&1 < /dev/null || status=$?
    echo "status $status" >> "$1"
}

mapfile -t chosen < <(programs | while read -r name rest; do
    if [ $# = 0 ] || [[ " $* " = *" $name "* ]]; then echo "$name $rest"; fi
done)
[ ${#chosen[@]} -gt 0 ] || { echo "no such tool: $*" >&2; exit 2; }

for line in "${chosen[@]}"; do
    read -r -a words <<< "$line"
    record "${words[0]}.expected" "$NODE" "${words[@]:1}"
    # shellcheck disable=SC2086
    "$JSMELT" build ${FLAGS---debug} "${words[1]}" -o "${words[0]}.bin" 2> "${words[0]}.log" || cat "${words[0]}.log" >&2
done

rm -r node_modules
failures=0
for line in "${chosen[@]}"; do
    read -r -a words <<< "$line"
    record "${words[0]}.actual" "./${words[0]}.bin" "${words[@]:2}"
    if diff "${words[0]}.expected" "${words[0]}.actual"; then
        echo "ok ${words[0]}"
    else
        echo "FAILED ${words[0]}"
        failures=$((failures + 1))
    fi
done
[ $failures = 0 ]
