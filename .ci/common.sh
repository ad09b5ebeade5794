# Shared by the scripts here: a scratch folder, a folder that is kept between runs, and tools.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
KEPT=${XDG_CACHE_HOME:-$HOME/.cache}/loops-ci
TOOLS=$KEPT/tools/bin
unset PYTHONDONTWRITEBYTECODE # the tests start Python many times
WITH_SWEEPS=(-m "sweep or not sweep") # for pytest, which otherwise leaves them out

# need COMMAND [APT OPTION...]: if it is missing, installs the Debian package of that name.
need() {
  command -v "$1" >/dev/null && return
  local as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"
}

need_uv() {
  export UV_NATIVE_TLS=1 # trust the system's certificates
  [ -x "$TOOLS/uv" ] || { python3 -m venv "$KEPT/tools" && "$TOOLS/pip" install -q uv; }
}
