#!/bin/sh
# Installs the missing packages of a group: build (the default), fuzz, deb, browser, notebook or ci.
set -eu

build="gcc libc6-dev make pkg-config libreadline-dev lua5.4 liblua5.4-dev libgmp-dev libmpfr-dev libflint-dev
       libcdd-dev libopenblas-dev libcairo2-dev fonts-dejavu-core"
notebook="python3-ipykernel python3-jupyter-client jupyter-client python3-nbformat"
case "${1:-build}" in
    build) extra="" ;;
    fuzz) extra="clang libclang-rt-dev" ;;
    deb) extra="dpkg-dev" ;;
    browser)
        extra=""
        command -v chromium >/dev/null || extra="chromium"
        command -v node >/dev/null || extra="$extra nodejs"
        command -v npm >/dev/null || extra="$extra npm"
        ;;
    notebook) extra=$notebook ;;
    ci) extra="clang-format clang-tidy lua-check mandoc python3-flake8 python3-mypy $notebook" ;;
    *) echo "usage: $0 [build|fuzz|deb|browser|notebook|ci]" >&2; exit 2 ;;
esac

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    headers='#include <stdio.h>\n#include <readline/readline.h>\n#include <flint/flint.h>\n#include <cddlib/setoper.h>\n'
    if command -v brew >/dev/null; then
        CPPFLAGS="${CPPFLAGS:-} -I$(brew --prefix)/include"
    fi
    # shellcheck disable=SC2059,SC2086
    if pkg-config --exists lua5.4 cairo 2>/dev/null && printf "$headers" | ${CC:-cc} ${CPPFLAGS:-} -E - >/dev/null 2>&1; then
        exit 0
    fi
    cat >&2 <<TEXT
Install these with your package manager, with their headers, and run make again:
  a C11 compiler, GNU make, pkg-config, GNU Readline, Lua 5.4, GMP, MPFR,
  FLINT 3 (or FLINT 2.9 and Arb), cddlib, OpenBLAS, cairo and the DejaVu fonts.
With Homebrew: brew install pkg-config readline lua@5.4 flint cddlib openblas cairo
TEXT
    exit 1
fi

missing=""
for package in $build $extra; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing="$missing $package"
done
# Before FLINT 3, Arb is a package of its own.
lacks_arb() {
    [ ! -e /usr/include/flint/arb.h ] && [ ! -e /usr/include/arb.h ]
}
if [ -z "$missing" ] && ! lacks_arb; then
    exit 0
fi

sudo=""
if [ "$(id -u)" != 0 ]; then
    sudo=sudo
    if ! command -v sudo >/dev/null; then
        echo "There is no sudo. As root, run make deps; it installs:$missing, and Arb." >&2
        exit 1
    fi
fi
install() {
    echo "Installing missing packages${sudo:+ with sudo}: $*" >&2
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}
$sudo apt-get update -qq >&2 || echo "Could not refresh the package lists; trying with the old ones." >&2
# shellcheck disable=SC2086
[ -z "$missing" ] || install $missing
if lacks_arb; then
    install libflint-arb-dev
fi
