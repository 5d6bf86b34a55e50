# Builds the binaries for a tag such as v0.1.0, attaches them to a release, and publishes the
# playground to GitHub Pages. This workflow has never been run.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  binaries:
    strategy:
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: macos-latest, target: x86_64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      BINARY: target/${{ matrix.target }}/release/pseudo${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup target add "$TARGET"
      - run: cargo build --release --locked --package pseudo-cli --target "$TARGET"
      - name: Run an example
        if: matrix.target != 'x86_64-apple-darwin'
        run: '"$BINARY" run examples/cie/grades.cie'
      - name: Pack
        run: |
          name="pseudo-$GITHUB_REF_NAME-$TARGET"
          mkdir "$name" packed
          cp -r "$BINARY" README.md LICENSE docs examples "$name"
          if [ "$RUNNER_OS" = Windows ]; then 7z a "packed/$name.zip" "$name"; else tar czf "packed/$name.tar.gz" "$name"; fi
      - uses: actions/upload-artifact@v4
        with:
          name: pseudo-${{ matrix.target }}
          path: packed/*

  release:
    needs: binaries
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: pseudo-*
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" pseudo-* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}

  playground:
    needs: binaries
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    environment: github-pages
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: rustup update stable && rustup target add wasm32-unknown-unknown
      - run: npm ci && npm run build
        working-directory: playground
      - uses: actions/upload-pages-artifact@v3
        with:
          path: playground/dist
      - uses: actions/deploy-pages@v4
