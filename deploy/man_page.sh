#!/usr/bin/env bash
# Usage: man_page.sh PROGRAMS OUTPUT
# Fills launcher.1.in with every program's and command's --help, so that the page cannot fall behind.
set -euo pipefail
template=$(dirname "$(readlink -f "$0")")/launcher.1.in
programs=$1

as_roff() {
  sed -E -e 's/\\/\\e/g; s/-/\\-/g; s/^[.'\'']/\\\&&/' \
    -e '/^Other commands/,/^$/d; /^$/d; /^  \\-h,|^  \\-\\-version/d; s/ REQUIRED +/  (Required.) /' \
    -e 't escaped' -e ':escaped' \
    -e 's/^Usage: (.*)/.PP\n.B \1/; t' \
    -e 's/^([A-Z].*):$/.PP\n\1:/; t' \
    -e 's/^  ((launcher|[a-z]+_agent|agent_host) .*)/.IP\n\1/; t' \
    -e 's/^  (\\-\\-[^ ]+( [^ a-z]+)?|[^ ]+) +(.*)/.TP\n.B \1\n\\\&\3/; t' \
    -e 's/^ +//'
}

sections() {
  echo '.SH SCHEDULING'
  "$programs/launcher" --help | as_roff
  echo '.SH COMMANDS'
  for command in $("$programs/launcher" --help | sed -n 's/^  launcher \([a-z]*\)  .*/\1/p'); do
    echo ".SS launcher $command"
    "$programs/launcher" "$command" --help | as_roff
  done
  echo '.SH AGENTS'
  echo 'All four programs take the same options.'
  "$programs/agent_host" --help | as_roff
}

{
  sed '/^@HELP@$/,$d' "$template"
  sections
  sed '1,/^@HELP@$/d' "$template"
} >"$2.new"
mv "$2.new" "$2"
