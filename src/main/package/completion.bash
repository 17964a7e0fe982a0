# shellcheck shell=bash
# Bash completion for altstack. Where it offers nothing, the shell offers file names.
_altstack() {
  local word=${COMP_WORDS[COMP_CWORD]} words=
  if ((COMP_CWORD == 1)); then
    words="open lessons run trace report export conform doctor --help --version"
  elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --theme ]]; then
    words="dark light contrast"
  elif [[ $word == -* ]]; then
    case ${COMP_WORDS[1]} in
      open) words="--step --present" ;;
      lessons) words="--json --record" ;;
      run) words="--output --json" ;;
      trace) words="--output --timeout --max-events --open" ;;
      export) words="--output --step --steps --caption --size --theme --speed" ;;
      report | conform) words="--json" ;;
    esac
  elif ((COMP_CWORD == 2)) && [[ ${COMP_WORDS[1]} =~ ^(open|run|report|export)$ ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -f -W "@LESSONS@" -- "$word")
    return
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _altstack altstack
