# Sourced by ./run and ./run-tests, with $root set to the checkout. It does nothing once all is in place.

say() { printf 'rehue: %s\n' "$*" >&2; }

has_library() { PATH="$PATH:/sbin:/usr/sbin" ldconfig -p 2>/dev/null | grep -F "$1" >/dev/null; }

# With no suitable Python at all, install_python has the better message.
can_make_venv() {
    local python
    python=$(find_python 2>/dev/null) || return 0
    "$python" -c 'import ensurepip' 2>/dev/null
}

has() {
    case $1 in
        lib*) has_library "$1" ;;
        mesa) has_library libEGL_mesa.so || has_library libEGL_nvidia.so ;;
        font-*) [ -n "$(fc-list ":lang=${1#font-}" 2>/dev/null)" ] ;;
        venv) [ -d "$root/.venv" ] || can_make_venv ;;
        *) command -v "$1" >/dev/null ;;
    esac
}

# Each argument is "what:Debian packages:Fedora packages:Arch packages". Fails if one is still missing.
install_system() {
    [ "$(uname)" = Linux ] || return 0
    local column installer entry missing="" packages=""
    if has apt-get; then column=2 installer="apt-get install -y --no-install-recommends"
    elif has dnf; then column=3 installer="dnf install -y"
    elif has pacman; then column=4 installer="pacman -S --needed --noconfirm"
    else column=2 installer=""
    fi
    for entry in "$@"; do
        has "${entry%%:*}" && continue
        missing="$missing ${entry%%:*}"
        packages="$packages $(cut -d: -f"$column" <<<"$entry")"
    done
    [ -n "$missing" ] || return 0
    say "This system lacks:$missing."
    if [ -z "$installer" ]; then
        say "Install your system's equivalents of these Debian packages:$packages"
        return 1
    fi
    local as_root="env"
    if [ "$(id -u)" != 0 ]; then
        as_root="sudo -n env"
        if ! sudo -n true 2>/dev/null; then
            say "Install that with: sudo $installer$packages"
            return 1
        fi
    fi
    say "Running: $installer$packages"
    if [ "$column" = 2 ]; then $as_root apt-get update -qq >&2 || true; fi
    if ! $as_root DEBIAN_FRONTEND=noninteractive $installer $packages >/dev/null; then
        say "That failed. Try it yourself: sudo $installer$packages"
        return 1
    fi
}

BASICS=(
    "venv:python3-venv:python3:python"
    "libEGL.so.1:libegl1:libglvnd-egl:libglvnd"
    "libGL.so.1:libgl1:libglvnd-glx:libglvnd"
    "mesa:libegl-mesa0 libglx-mesa0 libgl1-mesa-dri:mesa-libEGL mesa-libGL mesa-dri-drivers:mesa"
    "libX11.so.6:libx11-6:libX11:libx11"
    "libXrandr.so.2:libxrandr2:libXrandr:libxrandr"
    "libXcursor.so.1:libxcursor1:libXcursor:libxcursor"
    "libXext.so.6:libxext6:libXext:libxext"
)

find_python() {
    local name
    for name in python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    say "Rehue needs Python 3.11 or later: https://www.python.org/downloads/"
    return 1
}

# Sets $bin. The argument is a name for the set of extras, and then pip's "[a,b]" for them, if any.
install_python() {
    local venv="$root/.venv" python stamp wanted
    stamp="$venv/installed-$1"
    wanted="$root ${2-} $(cat "$root/pyproject.toml" "$root/constraints.txt" | cksum)"
    bin="$venv/bin"
    case $(uname) in MINGW* | MSYS* | CYGWIN*) bin="$venv/Scripts" ;; esac
    [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ] || return 0
    python=$(find_python)
    if ! can_make_venv; then
        say "Rehue cannot be set up without Python's venv module. Install it, then run this again."
        return 1
    fi
    say "Installing into .venv. This takes a minute, once."
    "$python" -m venv "$venv"
    # For a Python that is newer than its pins, --prefer-binary spares the user a compiler.
    (cd "$root" && "$bin/python" -W ignore -m pip install --quiet --disable-pip-version-check --prefer-binary \
        --constraint constraints.txt --editable ".${2-}" >&2)
    echo "$wanted" >"$stamp"
}
