name: Toolchains
description: Installs Node.js and a fixed Rust, since a newer one may warn of more or build a larger module.

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v7
      with:
        node-version: 22
        package-manager-cache: false
    - run: rustup default 1.95.0
      shell: bash
