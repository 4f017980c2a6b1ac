#!/bin/sh
# Packages a finished build. Usage: deb.sh VERSION BUILD MAKE
set -eu
umask 022
version=$1 architecture=$(dpkg --print-architecture) package=$PWD
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
root=$stage/debian/quadchi
modules=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)/lua/5.4

$3 -s install BUILD="$2" DESTDIR="$root" PREFIX=/usr LUA_MODULE_DIR="$modules"
strip --strip-unneeded "$root/usr/bin/quadchi" "$root$modules/quadchi.so"
gzip -9n "$root"/usr/share/man/man*/*
rm "$root/usr/share/doc/quadchi/COPYING"
echo "quadchi is under GPL-3.0-or-later: see /usr/share/common-licenses/GPL-3." >"$root/usr/share/doc/quadchi/copyright"

cd "$stage"
printf 'Source: quadchi\n\nPackage: quadchi\nArchitecture: any\n' >debian/control
mkdir "$root/DEBIAN"
linked=$(dpkg-shlibdeps -O "$root/usr/bin/quadchi" | sed -n 's/^shlibs:Depends=//p')
# OpenBLAS and cairo are loaded on first use, so dpkg-shlibdeps does not see them.
cat >"$root/DEBIAN/control" <<TEXT
Package: quadchi
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The quadchi project}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: $linked, libopenblas0, libcairo2, fonts-dejavu-core
Recommends: man-db
Suggests: lua5.4, python3-ipykernel, jupyter-notebook
Section: math
Priority: optional
Description: exact Euler characteristics of sets defined by quadratic inequalities
 A prompt and a Lua library for Basu's algorithm, with faster exact and
 certified methods for hundreds of variables. It includes a Jupyter kernel.
TEXT
dpkg-deb --root-owner-group --build "$root" "$package/quadchi_${version}_$architecture.deb"
