#!/bin/sh
# Tests the pages of plot in headless Chromium: sh tests/browser/run.sh PROGRAM BUILD
# CHROMIUM names the browser, if it is not on the PATH as chromium.
set -eu

program=$1
mkdir -p "$2/browser"
work=$(cd "$2/browser" && pwd)

if [ ! -d "$work/node_modules/playwright-core" ]; then
    npm install --silent --no-audit --no-fund --prefix "$work" playwright-core@1.64.1
fi
"$program" tests/browser/pages.lua "$work"
CHROMIUM=${CHROMIUM:-$(command -v chromium)} NODE_PATH="$work/node_modules" PAGES="$work" \
    node --test tests/browser/pages.test.js
