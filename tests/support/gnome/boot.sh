#!/bin/bash
# boot.sh ROOT PYTHON ARGUMENTS...: runs ROOT's GNOME Shell, on buses of its own.
# Start it under `unshare --mount`, with HOME and XDG_RUNTIME_DIR in /tmp.
set -euo pipefail
root=$1 python=$2
shift 2

mkdir -p "$root/host"
mount --rbind / "$root/host"
for each in proc sys dev tmp; do mount --rbind "/$each" "$root/$each"; done
mount -t tmpfs none "$root/run"

# The extension starts the Python that installed it, which lives outside. A test may have a stand-in run instead.
mkdir -p "$root/${python%/*}"
mount -t tmpfs none "$root/${python%/*}"
cat >"$root/$python" <<END
#!/bin/bash
[ ! -e "$HOME/stand-in.py" ] || set -- "$HOME/stand-in.py"
export MESA_SHADER_CACHE_DIR=${MESA_SHADER_CACHE_DIR@Q}
exec /usr/sbin/chroot /host ${python@Q} "\$@"
END
chmod +x "$root/$python"

export MESA_SHADER_CACHE_DIR=$MESA_SHADER_CACHE_DIR-inside # two versions of Mesa must not share one
exec chroot "$root" bash -ec '
    dbus-daemon --config-file "$HOME/bus.conf" --address "$DBUS_SYSTEM_BUS_ADDRESS" &
    dbus-daemon --config-file "$HOME/bus.conf" --address "$DBUS_SESSION_BUS_ADDRESS" &
    pipewire &
    for each in system-bus bus pipewire-0; do until [ -S "$XDG_RUNTIME_DIR/$each" ]; do sleep 0.05; done; done
    exec gnome-shell "$@"
' bash "$@"
