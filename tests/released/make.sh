#!/usr/bin/env bash
# How the files in this folder were made from plan.yaml, ana.ics and hosts.yaml, with release e754c02 on PATH.
# They stand for what users have stored, so never make them again with a later version.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")"

launcher generate --people 4 --meetings 5 --days 1 --starts 4 --output office.json
for strategy in alma alma-learning market distributed-greedy msrac greedy exact; do
  launcher --instance office.json --in-process --json --strategy $strategy >office-$strategy.json
done
launcher --instance plan.yaml --in-process --trace --out results
launcher trace results --format jsonl >trace.jsonl
launcher deploy --instance plan.yaml --previous results --hosts hosts.yaml --out bundles
rm bundles/*/secret.key bundles/*/*.service bundles/compose.yaml bundles/slurm.sbatch results/report.html
