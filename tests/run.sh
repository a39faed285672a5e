#!/usr/bin/env bash
# Builds almanac and runs its tests, installing what is missing. Arguments go to CTest.
# With --system first, it also runs those that need Slurm, network namespaces or a browser, and the service's long ones.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."

groups=(build test)
selection=(--label-exclude system)
if [[ ${1:-} == --system ]]; then
  shift
  groups+=(system)
  selection=()
  tests/web/setup.sh
fi
deploy/setup.sh "${groups[@]}"
deploy/build.sh -DALMANAC_TESTS=ON
ctest --test-dir build --output-on-failure --no-tests=error --parallel "$(nproc)" "${selection[@]}" "$@"
