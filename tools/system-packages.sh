#!/bin/sh
# Makes sure of what pip cannot install: pango, poppler, chromium.
# As root on Debian or Ubuntu it installs them. Anywhere else it only says what is missing.
set -eu

has() {
  case $1 in
    pango) .venv/bin/python -c 'import weasyprint' && has_subsetter ;;
    poppler) command -v pdftotext && command -v pdfsig ;;
    chromium) command -v chromium || command -v chromium-browser || command -v google-chrome ;;
  esac >/dev/null 2>&1
}

# Without it fonts are cut down in Python, which is several times slower.
has_subsetter() {
  ! command -v dpkg || dpkg -s libharfbuzz-subset0
}

packages=""
for need in "$@"; do
  has "$need" && continue
  case $need in
    pango) packages="$packages libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0" ;;
    poppler) packages="$packages poppler-utils" ;;
    chromium) packages="$packages chromium" ;;
  esac
done
[ -n "$packages" ] || exit 0

if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
  apt-get update -qq
  # shellcheck disable=SC2086
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
else
  echo "Some system packages are missing. On Debian or Ubuntu: sudo apt install$packages" >&2
  echo "On macOS: brew install pango poppler" >&2
fi
