#!/usr/bin/env bash
# Checks what the README promises beyond the usual compiler and system.
#
#   check-portability.sh [--toolchain FOLDER] oldest [ARGS…]
#       Runs the README's two commands on the oldest Rust that we support. ARGS go to `cargo test`
#       in place of `--workspace`. The example is a debug build, unless there are none.
#   check-portability.sh [--toolchain FOLDER] targets [TARGET…]
#       Type-checks the workspace, with no warning, for Windows and macOS or for these targets.
#
# That Rust comes from rustup, unless FOLDER holds it in `bin`, along with the targets' `std`.
set -euo pipefail

folder=
if [[ ${1-} == --toolchain ]]; then
    folder=$(cd "${2:?--toolchain needs a folder}" && pwd)
    shift 2
fi
job=${1-}
if [[ $job != oldest && $job != targets ]]; then
    echo "usage: $0 [--toolchain FOLDER] oldest [ARGS…] | targets [TARGET…]" >&2
    exit 2
fi
shift
cd "$(dirname "$0")/.."
oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
if [[ $job == targets && $# == 0 ]]; then
    set -- x86_64-pc-windows-msvc x86_64-apple-darwin
fi

if [[ -z $folder ]]; then
    rustup toolchain install "$oldest" --profile minimal --component clippy --no-self-update
    [[ $job == oldest ]] || rustup target add --toolchain "$oldest" "$@"
    folder=$(rustup run "$oldest" rustc --print sysroot)
fi
[[ -x $folder/bin/rustc && -x $folder/bin/cargo ]] ||
    { echo "$folder/bin has no rustc or no cargo" >&2; exit 2; }
# `slc` and the tests start rustc and cargo themselves, and must find these.
export PATH=$folder/bin:$PATH
unset RUSTC RUSTUP_TOOLCHAIN
export CARGO_TARGET_DIR=$PWD/target/portability CARGO_INCREMENTAL=0
export SLC_CACHE_DIR=$CARGO_TARGET_DIR/slc-cache
version=$(rustc -V)
echo "== $version"
cargo fetch --locked

if [[ $job == targets ]]; then
    for target; do
        echo "== Checking for $target"
        RUSTFLAGS=-Dwarnings cargo check --locked --workspace --all-targets --target "$target"
    done
    echo "The workspace type-checks for $*."
    exit
fi

[[ $version == "rustc $oldest."* ]] || { echo "this is not Rust $oldest" >&2; exit 2; }
profile=dev
if [[ $# == 0 ]]; then
    profile=release
    set -- --workspace
fi
cargo run --locked --profile "$profile" -- run examples/primes.sl
cargo test --locked --no-fail-fast "$@"
echo "Rust $oldest builds it, and passes \`cargo test $*\`."
