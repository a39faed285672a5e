#!/usr/bin/env bash
# Runs the simulator's tests under AddressSanitizer and UndefinedBehaviorSanitizer, and beside them each fuzzer.
# With --build-only, it stops after building. Other arguments go to libFuzzer, in place of a short seeded run: for
# example -max_total_time=300.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."

deploy/setup.sh build test sanitize
cmake -S . -B build-sanitize -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++ -DALMANAC_TESTS=ON -DALMANAC_SANITIZE=ON -DALMANAC_PAGES=OFF
cmake --build build-sanitize --parallel "$(nproc)" --target almanac_tests almanac_fuzzer
[[ ${1:-} != --build-only ]] || exit 0

# In a short run, libFuzzer's entropic schedule takes four times as long as the code that it tests.
(($# > 0)) || set -- -seed=1 -runs=5000 -entropic=0
options=("$@")

# fuzz NAME LONGEST_INPUT [SEED_FILE...]
fuzz() {
  local corpus=build-sanitize/corpus-$1
  rm -rf "$corpus"
  mkdir "$corpus"
  (($# == 2)) || cp --backup=numbered "${@:3}" "$corpus"
  echo "Fuzzing: $1"
  ALMANAC_FUZZ=$1 build-sanitize/tests/almanac_fuzzer -max_len="$2" -len_control=0 -timeout=60 -verbosity=0 -print_funcs=0 \
    -print_final_stats=1 -artifact_prefix="build-sanitize/$1-" "${options[@]}" "$corpus"
}

fuzz_all() {
  local released=tests/released
  fuzz wire 96
  fuzz calendar 4000 docs/examples/team/*.ics tests/fuzz/seeds/*.ics
  fuzz plan 3000 docs/examples/team/plan.yaml $released/plan.yaml tests/fuzz/seeds/*.yaml
  fuzz spreadsheet 2000 docs/examples/team/meetings.csv
  fuzz workbook 2000 tests/fuzz/seeds/*.parts
  fuzz json 8000 tests/transcripts/*.json $released/office*.json $released/results/*.json $released/bundles/*/agents.json
  fuzz trace 8000 $released/results/trace/*.trace tests/fuzz/seeds/*.messages
  fuzz http 1000 tests/fuzz/seeds/*.http
  fuzz request 1000 tests/fuzz/seeds/*.request
}

fuzz_all >build-sanitize/fuzzers.log 2>&1 &
status=0
ctest --test-dir build-sanitize --label-regex simulator --output-on-failure --no-tests=error --parallel "$(nproc)" || status=$?
wait $! || status=$?
cat build-sanitize/fuzzers.log
exit "$status"
