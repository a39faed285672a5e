#!/usr/bin/env bash
# Builds almanac into build/bin, installing what that needs. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."

deploy/setup.sh build
generator=(-G Ninja)
[[ ! -f build/CMakeCache.txt ]] || generator=()
cmake -S . -B build "${generator[@]}" --log-level=WARNING "$@" >&2
cmake --build build --parallel "$(nproc)" >&2
