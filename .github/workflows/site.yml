# Publishes the playground to GitHub Pages. It runs on main, since Pages refuses a tag by default.
name: Site

on:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    name: Build
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./.github/actions/toolchains
      - run: .ci/dist release site
      - uses: actions/upload-pages-artifact@v5
        with:
          path: playground/dist

  deploy:
    name: Publish
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write # To publish.
      id-token: write # To prove where the site was built.
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v5
