# For the scripts in this folder, so that a download that fails once does not fail a check.

export CARGO_NET_RETRY=10

# retry COMMAND...
retry() {
  local pause
  for pause in 5 30; do
    "$@" && return
    echo "warning: '$*' failed, and is tried again in $pause s" >&2
    sleep $pause
  done
  "$@"
}
