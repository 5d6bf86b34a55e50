#!/usr/bin/env bash
# Builds the WebAssembly modules and their bindings into playground/module.
set -euo pipefail
cd "$(dirname "$0")/../.."

target=wasm32-unknown-unknown
sysroot=$(rustc --print sysroot)

if [ -d "$sysroot/lib/rustlib/$target" ]; then
  build() { cargo build "$@"; }
elif [ -x /usr/bin/cargo ] && [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]; then
  # Debian's compiler comes with the standard library's source, and so can build the target itself.
  host=$(rustc --print host-tuple)
  build() {
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$sysroot/lib/rustlib/$host/bin/rust-lld" \
      RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc /usr/bin/cargo build "$@" -Zbuild-std=std,panic_abort
  }
else
  echo "Rust cannot build for $target yet. Run: rustup target add $target" >&2
  echo "Or, on Debian: apt-get install rustc-web cargo-web rust-web-src" >&2
  exit 1
fi

# Built together, the main module would get marking's `encodings` feature and its large tables.
for package in pseudo-wasm pseudo-marking-wasm; do
  build --locked --package "$package" --profile wasm --target "$target"
  cargo run --locked --quiet --package pseudo-bindgen --example bindgen -- \
    "${CARGO_TARGET_DIR:-target}/$target/wasm/${package//-/_}.wasm" playground/module
done
