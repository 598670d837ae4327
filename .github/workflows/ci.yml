# docs/systems.md says what each runner can test. Each gets FFmpeg 5.1, since 7.1 makes other inputs for some tests.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

env:
  PYTHONUTF8: "1"

jobs:
  linux:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.14"]
    # Debian 12 has the Mesa and FFmpeg that the tests' tolerances were set with. ./run-tests installs them.
    container:
      image: python:${{ matrix.python }}-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v6
      - run: ./run-tests -q
      - name: Lint
        if: ${{ !cancelled() && matrix.python == '3.11' }}
        run: |
          export PATH="$PWD/.venv/bin:$PATH"
          ruff check .
          ruff format --check .
          for platform in linux win32 darwin; do mypy --platform "$platform"; done
          lint-imports
          deno lint
          deno fmt --check

  windows:
    runs-on: windows-2025
    timeout-minutes: 60
    env:
      GALLIUM_DRIVER: llvmpipe # Mesa would else try Direct3D
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Install Mesa, since the runner's own OpenGL is 1.1
        uses: pyvista/setup-headless-display-action@v4
      - id: msys2
        uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          install: mingw-w64-ucrt-x86_64-glslang
      - name: Install FFmpeg, and put glslang on the path
        env:
          MSYS2: ${{ steps.msys2.outputs.msys2-location }}
        run: |
          choco install ffmpeg --version 5.1.2 --yes --no-progress
          echo "$MSYS2/ucrt64/bin" >> "$GITHUB_PATH"
      - run: ./run doctor
      # The back end's tests share the one screen, so they must not run side by side.
      - run: ./run-tests -q --ignore tests/desktop/test_windows.py
      - run: ./run-tests -q --numprocesses 0 tests/desktop/test_windows.py
        if: ${{ !cancelled() }}

  macos:
    runs-on: macos-15
    timeout-minutes: 90 # Apple's software renderer uses one core
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Install FFmpeg and glslang
        run: |
          brew install ffmpeg@5 glslang
          echo "$(brew --prefix ffmpeg@5)/bin" >> "$GITHUB_PATH"
      - run: ./run doctor --report
      - run: ./run-tests -q

  wheel:
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install --constraint constraints.txt build
      - run: python -m build
      - uses: actions/upload-artifact@v7
        with:
          name: wheel
          path: dist/
          if-no-files-found: error

  windows-zip:
    runs-on: windows-2025
    timeout-minutes: 30
    env:
      GALLIUM_DRIVER: llvmpipe
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Build, in an environment that holds nothing else
        run: |
          python -m venv .venv
          .venv/Scripts/python -m pip install --constraint constraints.txt . pyinstaller
          .venv/Scripts/python scripts/build_windows.py
      - uses: pyvista/setup-headless-display-action@v4
      - name: Recolor a picture with it
        run: |
          python -m zipfile --extract dist/*.zip unzipped
          unzipped/Rehue/rehue-cli.exe convert assets/coffee.jpg recolored.png
      # To offer it for download takes more than this: see docs/guide.md.
      - uses: actions/upload-artifact@v7
        if: github.event_name == 'workflow_dispatch'
        with:
          name: windows-zip
          path: dist/*.zip
          if-no-files-found: error
