name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --component clippy,rustfmt && rustup default stable
      - run: cargo fmt --all --check
      - run: cargo clippy --workspace --all-targets -- -D warnings
      - run: make test test-install

  msvc:
    runs-on: windows-2022
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable && rustup default stable
      - run: cargo test --release --test c_suite

  # Apple's own results. Download the record, and read it anywhere with `make compare RECORD=vimage.record`.
  macos:
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable && rustup default stable
      - run: make record RECORD=vimage.record
      - uses: actions/upload-artifact@v4
        with:
          name: vimage.record
          path: vimage.record
      - run: make compare RECORD=vimage.record
