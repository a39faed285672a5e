#!/usr/bin/env bash
# Builds almanac and runs its tests, installing what is missing. Arguments go to CTest.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."

deploy/setup.sh build test
deploy/build.sh -DALMANAC_TESTS=ON
ctest --test-dir build --output-on-failure --no-tests=error --parallel "$(nproc)" "$@"
