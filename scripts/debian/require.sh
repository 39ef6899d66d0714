# SPDX-License-Identifier: GPL-2.0-only
#
# Sourced by the scripts, which set $root to the checkout. All that it says goes to standard error.

say() {
    echo "per-hop-qos: $*" >&2
}

# Debian's Python packages belong to Debian's interpreter, whichever comes first on PATH.
if [ -n "${PER_HOP_QOS_PYTHON:-}" ]; then
    python=$PER_HOP_QOS_PYTHON
elif command -v dpkg-query >/dev/null; then
    python=/usr/bin/python3
else
    python=python3
fi
export PYTHONPATH="$root/scripts${PYTHONPATH:+:$PYTHONPATH}"
export PYTHONSAFEPATH=1 # A user's random.py in the current folder is not Python's.

packages_of() {
    while read -r group names; do
        case " $* " in *" $group "*) printf '%s ' "$names" ;; esac
    done <"$root/scripts/debian/packages.txt"
}

missing_of() {
    installed=$(dpkg-query -W -f '${db:Status-Status}:${Package} ' "$@" 2>/dev/null) || true
    for package; do
        case " $installed" in *" installed:$package "*) ;; *) printf ' %s' "$package" ;; esac
    done
}

# require GROUP...: installs what is missing of these groups of packages.txt, or says how to.
require() {
    if ! command -v dpkg-query >/dev/null; then
        say "this is not Debian, so nothing is installed. Needed are the likes of: $(packages_of "$@")"
        return
    fi
    missing=$(missing_of $(packages_of "$@"))
    [ -n "$missing" ] || return 0

    sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    apt="$sudo env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120"
    if [ -z "$sudo" ] || command -v sudo >/dev/null; then
        say "installing the missing Debian packages:$missing"
        if [ -z "$sudo" ] || sudo true; then
            # One stale source fails the update, and the packages may be there all the same.
            $apt update </dev/null >&2 || true
            $apt install -y --no-install-recommends $missing </dev/null >&2 && return
        fi
    fi
    say "cannot install the missing packages. As root, run: apt-get install$missing"
    exit 2
}
