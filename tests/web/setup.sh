#!/usr/bin/env bash
# Installs what the report's linters and browser tests need.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")"

command -v npm >/dev/null || ../../deploy/setup.sh node
[[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --no-audit --no-fund --ignore-scripts >&2
