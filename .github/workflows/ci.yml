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
      - uses: ilammy/msvc-dev-cmd@v1
      - run: rustup toolchain install stable && rustup default stable
      - run: cargo build --release
      - name: The C suite
        run: |
          $env:PATH = "$PWD\target\release;$env:PATH"
          foreach ($test in Get-Item c-tests\*.c, c-tests\*.cpp, c-tests\windows\*.c) {
            $standard = if ($test.Extension -eq ".c") { "/std:c11" } else { "/std:c++17" }
            cl /nologo /W3 /MD /EHsc /D_CRT_SECURE_NO_WARNINGS $standard /Iinclude $test /Fe:test.exe target\release\vimage.dll.lib
            if ($LASTEXITCODE) { exit 1 }
            .\test.exe
            if ($LASTEXITCODE) { exit 1 }
          }
