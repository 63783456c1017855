# Sees to it that `cargo` can build for WebAssembly. To be sourced in the project's root.
# The target comes from rustup, or else with a compiler of its own from conda-forge, through micromamba.

source .ci/retry.sh
wasm_target=wasm32-unknown-unknown
wasm_folder=${CARGO_TARGET_DIR:-$PWD/target}/wasm

has_wasm_target() {
  [ -d "$(rustc --print target-libdir --target $wasm_target)" ]
}

install_from_conda_forge() {
  rm -rf "$wasm_folder/rust"
  micromamba create --quiet --yes --prefix "$wasm_folder/rust" --channel conda-forge \
    rust=1.96 rust-std-$wasm_target=1.96
}

if ! has_wasm_target; then
  PATH=$wasm_folder/rust/bin:$PATH
  # Where rustup cannot reach its server, it waits for minutes.
  if ! has_wasm_target && ! timeout 30 rustup target add $wasm_target; then
    if ! command -v micromamba >/dev/null; then
      echo "error: Rust has no target $wasm_target; run \`rustup target add $wasm_target\`, or install micromamba" >&2
      exit 1
    fi
    retry install_from_conda_forge
  fi
  hash -r
fi
