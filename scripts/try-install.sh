#!/usr/bin/env bash
# Installs the committed slc in both supported ways, from a git URL and from packed crates, each
# from a clean folder. Then it deletes the sources, and checks that each slc still works.
# Arguments go to `cargo install`: --debug makes it quicker.
set -euo pipefail

repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
clone=sl-install-$$
cargo_git=${CARGO_HOME:-$HOME/.cargo}/git
forget_clone() { rm -rf "$cargo_git"/{db,checkouts}/"$clone"-*; }
trap 'rm -rf "$scratch"; forget_clone' EXIT
cd "$scratch"
git clone --quiet "$repository" "$clone"
export CARGO_TARGET_DIR=$scratch/target

echo "== Installing from a git URL"
cargo install --locked --git "file://$scratch/$clone" sl-transpiler --root from-git "$@"

echo "== Packing the five crates"
(cd "$clone" && cargo package --locked -p sl-runtime -p sl-frontend -p sl-editor -p sl-transpiler -p sl-macro)

echo "== Installing from the packages"
# `cargo install` takes no .crate file, so they are unpacked and patched in for each other.
mkdir unpacked
for archive in target/package/*.crate; do
    name=$(basename "$archive" | sed 's/-[0-9].*//')
    mkdir "unpacked/$name"
    tar -xzf "$archive" -C "unpacked/$name" --strip-components 1
done
cat > unpacked/Cargo.toml <<'END'
[workspace]
resolver = "3"
members = ["sl-transpiler"]

[patch.crates-io]
sl-runtime = { path = "sl-runtime" }
sl-frontend = { path = "sl-frontend" }
sl-editor = { path = "sl-editor" }
END
cargo install --path unpacked/sl-transpiler --root from-packages "$@"

rm -rf "$clone" unpacked target
forget_clone

expect() {
    [[ $1 == "$2" ]] || { echo "expected '$2', got '$1'" >&2; exit 1; }
}

echo '[1 2 3] { dup * } map sum print' > squares.sl
echo 'args 0 at (-- i64) eval print' > calculator.sl
for root in from-git from-packages; do
    echo "== Trying the slc $root"
    slc=$root/bin/slc
    export SLC_CACHE_DIR=$scratch/$root/cache
    expect "$($slc run squares.sl)" 14
    expect "$($slc run calculator.sl '6 7 *')" 42
    $slc crate squares.sl -o "$root/squares"
    expect "$(cargo run --quiet --offline --manifest-path "$root/squares/Cargo.toml")" 14
done
echo "Both ways of installing work."
