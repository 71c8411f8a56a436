name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      # The snapshots of compile errors hold this version's wording.
      - run: rustup toolchain install 1.95.0 --profile minimal --no-self-update
      - run: rustup default 1.95.0
      - run: cargo test --workspace
      - run: python -m pip install "maturin[zig]"
      # Zig links against an old glibc, which the manylinux tag promises.
      - run: maturin build --release --out dist ${{ runner.os == 'Linux' && '--zig --compatibility manylinux2014' || '' }}
      - run: python -m pip install --no-index --find-links dist qgimli
      # In the checkout's root, Python would find the crate's folder.
      - run: python -c "import qgimli; assert qgimli.check(qgimli.circuit()).proved"
        working-directory: dist
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.system }}
          path: dist/*.whl
          if-no-files-found: error
