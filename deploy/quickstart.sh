#!/usr/bin/env bash
# Builds almanac, makes up an office, and schedules its week with a cluster of agents.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."

run() {
  printf '\n$ %s\n' "$*"
  "$@"
}

deploy/build.sh
run build/bin/launcher generate --people 12 --meetings 20 --output build/demo/office.json
run build/bin/launcher --instance build/demo/office.json --out build/demo/alma
run build/bin/launcher --instance build/demo/office.json --out build/demo/market --strategy market
