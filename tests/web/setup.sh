#!/usr/bin/env bash
# Installs what the linters and browser tests of the report and the pages need.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/../.."

command -v npm >/dev/null || deploy/setup.sh node
# The type checker reads the pages' packages from beside their sources.
for folder in tests/web launcher/service/pages; do
  [[ $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]] || npm ci --prefix $folder --no-audit --no-fund --ignore-scripts >&2
done
