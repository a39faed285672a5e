#!/usr/bin/env bash
# Builds almanac and schedules the example team's week. Then shows a cluster of ALMA agents on a generated office,
# and offers the demo of the service.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."

run() {
  printf '\n$ %s\n' "$*"
  "$@"
}

command -v npm >/dev/null || deploy/setup.sh node || echo "Going on without npm." >&2
deploy/build.sh
printf '\n== A team of five in three time zones, with its calendars, rooms and rules ==\n'
run build/bin/launcher --instance docs/examples/team/plan.yaml --now 2027-03-15 --out build/demo/team

printf '\n== ALMA, with a process for each agent, on a made-up office that has preferences but no working hours ==\n'
run build/bin/launcher generate --people 8 --meetings 10 --seed 5 --starts 12 --output build/demo/office.json
run build/bin/launcher --instance build/demo/office.json --strategy alma --trace --out build/demo/alma

printf '\nOpen build/demo/team/report.html in a browser. build/demo/alma/report.html replays the negotiation.\n'

printf '\n== The service, with its pages and an invented company ==\n'
printf 'To try it at any time, run build/bin/launcher serve --demo\n'
# Nobody is there to answer a script.
if [[ -t 0 && -t 1 ]] && read -r -t 60 -p 'Start it now? [y/N] ' answer && [[ $answer == [yY]* ]]; then
  run build/bin/launcher serve --demo
fi
