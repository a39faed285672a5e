# Bash completion for almanac's programs. It reads their --help, so it is never out of date.
# shellcheck shell=bash

_almanac() {
  local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} command=() help words
  if ((COMP_CWORD > 1)) && [[ ${COMP_WORDS[1]} != -* ]]; then command=("${COMP_WORDS[1]}"); fi
  help=$("$program" "${command[@]}" --help 2>/dev/null)
  if [[ $word == -* ]]; then
    words=$(sed -n 's/^  \(-h,\)\?\(--[a-z-]*\).*/\2/p' <<<"$help")
  elif ((COMP_CWORD == 1)); then
    words=$(sed -n 's/^  launcher \([a-z]*\)  .*/\1/p' <<<"$help")
  elif [[ $before =~ ^--[a-z-]+$ || $before == experiment ]]; then
    # A choice's help ends in its words.
    words=$(sed -n "s/^  ${before/#experiment/NAME} .*: \([a-z_-]*, [a-z_, -]*\)$/\1/p" <<<"$help" | tr -d ,)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _almanac launcher agent_host event_agent representation_agent synchronizer_agent
