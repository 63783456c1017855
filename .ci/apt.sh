# For the scripts in this folder that need more than Rust. To be sourced in the project's root.

source .ci/retry.sh

# provide COMMAND=PACKAGES... installs the packages of each command that is missing.
provide() {
  local need missing=()
  for need in "$@"; do
    # shellcheck disable=SC2206 # Several packages are meant to split.
    command -v "${need%%=*}" >/dev/null || missing+=(${need#*=})
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
  # One source that cannot be reached need not keep the packages from the others.
  retry "${apt[@]}" update || true
  retry "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >/dev/null
}
