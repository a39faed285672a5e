#!/usr/bin/env bash
# Runs the simulator's tests under AddressSanitizer and UndefinedBehaviorSanitizer, then the fuzzer.
# Arguments go to libFuzzer, in place of a short seeded run: for example -max_total_time=300.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."

deploy/setup.sh build test sanitize
cmake -S . -B build-sanitize -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++ -DALMANAC_TESTS=ON -DALMANAC_SANITIZE=ON
cmake --build build-sanitize --parallel "$(nproc)" --target almanac_tests almanac_fuzzer
ctest --test-dir build-sanitize --label-regex simulator --output-on-failure --no-tests=error --parallel "$(nproc)"

(($# > 0)) || set -- -seed=1 -runs=10000
build-sanitize/tests/almanac_fuzzer -max_len=96 -len_control=0 -verbosity=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix=build-sanitize/ "$@"
