# Builds each part of a release with `.ci/dist`, for a tag such as v0.2.0, and attaches the files to it.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    name: Build ${{ matrix.part }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-latest, part: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-latest, part: aarch64-unknown-linux-gnu }
          - { runner: ubuntu-latest, part: x86_64-pc-windows-gnu }
          - { runner: ubuntu-latest, part: site }
          - { runner: macos-latest, part: aarch64-apple-darwin }
          - { runner: macos-latest, part: x86_64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./.github/actions/toolchains
      - run: .ci/dist release "$PART"
        env:
          PART: ${{ matrix.part }}
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.part }}
          path: release/*

  release:
    name: Publish
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write # To make the release.
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v8
        with:
          path: release
          merge-multiple: true
      - run: .ci/dist release checksums
      - run: gh release create "$GITHUB_REF_NAME" release/* --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
