#!/usr/bin/env bash
# Installs the missing packages of the named groups of packages.txt (by default: build).
set -euo pipefail
list="$(dirname "$(readlink -f "$0")")/packages.txt"

missing=()
for group in "${@:-build}"; do
  packages=$(awk -v wanted="[$group]" '/^\[/ { inside = $1 == wanted; next } inside && /^[a-z]/ { print $1 }' "$list")
  if [[ -z $packages ]]; then
    echo "setup.sh: $list has no group \"$group\". The groups are: $(grep '^\[' "$list" | tr -d '[]' | xargs)." >&2
    exit 2
  fi
  for package in $packages; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
done
((${#missing[@]} > 0)) || exit 0

as_root=()
((EUID == 0)) || as_root=(sudo)
if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-true}" >/dev/null; then
  echo "setup.sh: this needs apt-get, and root or sudo. Have these Debian packages installed: ${missing[*]}" >&2
  exit 1
fi
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
