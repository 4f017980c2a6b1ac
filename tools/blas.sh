#!/bin/sh
# Unpacks Debian's three builds of OpenBLAS in a folder, and installs nothing. Usage: blas.sh FOLDER
set -eu
mkdir -p "$1"
cd "$1"
[ ! -e unpacked ] || exit 0
# A new machine may have the build's packages, and no lists.
fetch() {
    apt-get download -qq libopenblas0-serial libopenblas0-pthread libopenblas0-openmp
}
fetch 2>/dev/null || { apt-get update -qq && fetch; }
for package in ./*.deb; do
    dpkg-deb -x "$package" .
done
touch unpacked
