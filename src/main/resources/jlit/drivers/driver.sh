# shellcheck shell=sh
# The sh driver. jlit evaluates this file, and then $_jlit_loop at the shell's top level, so that
# `declare` and `set --` in a section last. Descriptor 8 is the private copy of the output pipe.
# shellcheck disable=SC2016,SC2034,SC2154

exec 2>&1 8>&1
_jlit_nl='
'
_jlit_running=''
_jlit_interrupted=''
_jlit_status=0
_jlit_trace=''
_jlit_value=''

# Signals the shell and its children. Behind a wrapper the process group may be another's.
_jlit_signal() {
  kill -s "$1" -- "-$$" 2>/dev/null && return
  # shellcheck disable=SC2046
  kill -s "$1" $(ps -A -o pid= -o ppid= | awk -v root=$$ '
    { parent[$1] = $2 }
    END { for (p in parent) { for (q = p; q > 1 && q != root; q = parent[q]); if (q == root) print p } }' |
    sort -n) 2>/dev/null
}

# Relays requests, so that an interrupt or the end of jlit is seen while a section runs.
_jlit_watch() {
  trap '' INT PIPE TERM
  _jlit_interrupt=$(printf '\003')
  while IFS= read -r _jlit_line; do
    if [ "$_jlit_line" = "$_jlit_interrupt" ]; then
      _jlit_signal INT
      _jlit_line=_jlit_interrupted=
    fi
    printf '%s\n' "$_jlit_line"
  done
  _jlit_signal KILL
}

for _jlit_pipe in "${TMPDIR:-/tmp}" /tmp /dev/shm .; do
  _jlit_pipe=$_jlit_pipe/.jlit-$_jlit_token
  command -p mkfifo -m 600 "$_jlit_pipe" && break
done || exit
# Started from a subshell, so that a section's `wait` does not wait for it.
(_jlit_watch <&7 >"$_jlit_pipe" 2>/dev/null 7<&- 8>&- &) 7<&0
exec <"$_jlit_pipe"
command -p rm "$_jlit_pipe"

# An interrupt must leave the section, however deep in functions and loops, but not the shell.
if [ -n "${BASH_VERSION-}" ]; then
  # Under extdebug, a DEBUG trap that fails skips the command that it comes before.
  _jlit_unwind='if [ -n "${FUNCNAME-}${BASH_SOURCE-}" ]; then return 2; else trap - DEBUG; ! continue 1000; fi'
  _jlit_leave='shopt -s extdebug; trap "$_jlit_unwind" DEBUG'
  _jlit_left='trap - DEBUG; shopt -u extdebug'
  _jlit_eval='eval'
  _jlit_words='compgen -c -- "$1"; compgen -f -- "$1"; case $1 in \$*) compgen -P \$ -v -- "${1#?}";; esac'
  # shellcheck disable=SC3044
  shopt -s expand_aliases
else
  # An expansion error unwinds to the nearest `command eval`.
  _jlit_leave='{ : "${_jlit_unset?}"; } 2>/dev/null'
  _jlit_left=':'
  _jlit_eval='command eval'
  _jlit_words='for _jlit_file in "$1"*; do [ ! -e "$_jlit_file" ] || echo "$_jlit_file"; done'
fi
_jlit_trap='_jlit_interrupted=1; if [ -n "$_jlit_running" ]; then _jlit_running=; '$_jlit_leave'; fi'

_jlit_complete() {
  set -- "${_jlit_text##*[ ;|&(]}"
  _jlit_value=$(eval "$_jlit_words" | sed '/_jlit_/d; s/%/%25/g; s/$/%0A/' | sort -u | tr -d '\t\n' | cut -c1-400)
  _jlit_value=${_jlit_value%\%0A*}
}

# Ends the last run with a frame, and waits for the next request.
_jlit_next() {
  _jlit_running=''
  case $- in *x*) set +x; _jlit_trace='set -x;' ;; *) _jlit_trace='' ;; esac
  if [ -n "$_jlit_interrupted" ]; then
    eval "$_jlit_left"
    command printf '\036%s=interrupted\n' "$_jlit_token"
  elif [ "$1" = 0 ]; then
    command printf '\036%s=ok%b%s\n' "$_jlit_token" "${_jlit_value:+\\t}" "$_jlit_value"
  else
    command printf '\036%s=error\t\tthe last command ended with exit code %s\t0\n' "$_jlit_token" "$1"
  fi >&8
  _jlit_code='' _jlit_token='' _jlit_value='' _jlit_status=0
  # shellcheck disable=SC2064
  trap "$_jlit_trap" INT
  while [ -z "$_jlit_token" ]; do
    # In dash, a signal makes `read` fail.
    IFS= command read -r _jlit_line || [ -n "$_jlit_interrupted" ] || exit
    [ "$_jlit_line" != quit ] || exit 0
    eval "$_jlit_line"
  done
  _jlit_running=1
  [ -z "$_jlit_interrupted" ] || _jlit_code=''
}

# One line, as it sets the base of line numbers. The inner loop takes a stray `break`.
_jlit_loop='while { _jlit_next "$_jlit_status"; } 2>/dev/null; do for _jlit_once in 1; do'
_jlit_loop=$_jlit_loop' '$_jlit_eval' "$_jlit_trace$_jlit_code" </dev/null 8>&-; { _jlit_status=$?; } 2>/dev/null; done; done'
