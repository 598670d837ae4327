"""A real GNOME Shell without a screen, and a user who sits at it. Rehue runs outside the shell's root folder."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
from jeepney import DBusAddress, new_method_call
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import unwrap_msg

from rehue.desktop.gnome.extension import python
from support import systems
from support.programs import REHUE, eventually, make_picture, read
from support.viewer import worst

HERE = Path(__file__).parent
SUITE = os.environ.get("REHUE_DEBIAN_SUITE", "trixie")
"""Whose GNOME is run. The default is the stable one."""
PACKAGES = (
    "gnome-shell,dbus-daemon,libgl1-mesa-dri,xwayland,fonts-dejavu-core,gir1.2-gtk-4.0,"
    "pipewire,wireplumber,xdg-desktop-portal,xdg-desktop-portal-gnome"
)
ON_THE_HOST = {
    "mmdebstrap": "mmdebstrap",
    "gsettings": "libglib2.0-bin",
    "pw-cli": "pipewire-bin",
    "libwayland-egl.so": "libwayland-egl1",
    "libwayland-cursor.so": "libwayland-cursor0",
    "libxkbcommon.so": "libxkbcommon0",
}
# It starts no services, so nothing runs but what a test asks for.
BUS = """<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen><policy context="default">
<allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>"""
SETTINGS = """
[org/gnome/shell]
enabled-extensions=['probe@rehue']
welcome-dialog-last-shown-version='999'
[org/gnome/desktop/interface]
enable-animations=false
enable-hot-corners=false
[org/gnome/desktop/notifications]
show-banners=false
[org/gnome/mutter]
experimental-features=['scale-monitor-framebuffer']
"""
PORTAL = {
    "xdg-permission-store": "impl.portal.PermissionStore",
    "xdg-desktop-portal-gnome": "impl.portal.desktop.gnome",
    "xdg-desktop-portal": "portal.Desktop",
}
KEYS = {"ctrl": "Control_L", "alt": "Alt_L"}


def system_root():
    assert os.geteuid() == 0 and shutil.which("apt-get"), "The GNOME tests need root, on Debian."
    systems.install_system(*(f"{what}:{packages}" for what, packages in ON_THE_HOST.items()))

    def build(folder):
        with systems.locked("package-manager"):
            systems.run("apt-get", "update", "-qq")
            mirror = systems.run("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()[0]
        unwanted = [f"--dpkgopt=path-exclude=/usr/share/{name}/*" for name in ("doc", "help", "locale", "man")]
        as_here = [f"--aptopt={line}" for line in systems.run("apt-config", "dump", "Acquire").splitlines()]
        as_here = [each for each in as_here if re.match(r'--aptopt=Acquire::(Check-|https?::|Retries)\S* ".+"', each)]
        options = "--variant=apt", f"--include={PACKAGES}", "--dpkgopt=force-unsafe-io", *unwanted, *as_here
        # With mounts of its own, so that an interrupted run leaves none behind.
        systems.run("unshare", "--mount", "mmdebstrap", *options, SUITE, folder, f"deb {mirror} {SUITE} main")

    return systems.cached(f"gnome-{SUITE}", PACKAGES, build)


class Gnome:
    def __init__(self, root):
        self.root, self.home = root, Path(tempfile.mkdtemp(prefix="rehue-", dir="/tmp"))
        (runtime := self.home / "run").mkdir(0o700)
        self.environment = {
            "PATH": "/usr/sbin:/usr/bin:/sbin:/bin",
            "LANG": "C.UTF-8",
            "HOME": str(self.home),
            "XDG_RUNTIME_DIR": str(runtime),
            "XDG_SESSION_TYPE": "wayland",
            "XDG_CURRENT_DESKTOP": "GNOME",
            "WAYLAND_DISPLAY": "wayland-1",
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={runtime}/bus",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={runtime}/system-bus",
            "GSETTINGS_BACKEND": "keyfile",
            "GSETTINGS_SCHEMA_DIR": str(root / "usr/share/glib-2.0/schemas"),
            "MESA_SHADER_CACHE_DIR": str(self.home / "shader-cache"),  # the shell's Mesa has another: see boot.sh
            "GSK_RENDERER": "cairo",
            "GTK_A11Y": "none",
        }
        (self.home / "bus.conf").write_text(BUS)
        (settings := self.home / ".config/glib-2.0/settings").mkdir(parents=True)
        (settings / "keyfile").write_text(SETTINGS)
        shutil.copytree(HERE / "probe@rehue", self.home / ".local/share/gnome-shell/extensions/probe@rehue")
        shutil.copy(HERE / "poster.js", self.home)
        self.log = self.home / "shell.log"
        self.shell, self._programs, self._display = None, [], {}

    def log_in(self, **login):
        """It takes `monitors`, a list of sizes, and `xwayland`; or `x11`, the display for a session on that."""
        self.log_out()
        self.login = login
        flags = [f"--virtual-monitor={size}" for size in login.get("monitors", ["1280x720"])]
        flags += [] if login.get("xwayland", True) else ["--no-x11"]
        flags += ["--wayland", "--headless", "--wayland-display", "wayland-1"]
        if display := login.get("x11"):
            self.environment |= {"XDG_SESSION_TYPE": "x11", "DISPLAY": display}
            self.environment.pop("WAYLAND_DISPLAY", None)
            flags = ["--x11"]
        with self.log.open("w") as log:
            command = "unshare", "--mount", "bash", HERE / "boot.sh", self.root, python(), *flags
            # glibc would keep freed tables in its heap, where the test for leaks counts them.
            environment = self.environment | {"MALLOC_MMAP_THRESHOLD_": str(2**17)}
            self.shell = subprocess.Popen(command, env=environment, stdout=log, stderr=log, start_new_session=True)
        eventually(lambda: self.shell.poll() is not None or (self.home / "run/probe").exists(), 120)
        assert self.shell.poll() is None, self.log.read_text()
        eventually(lambda: self.js("return !Main.layoutManager._startingUp"), 120)
        self.js("Main.overview.hide(); while (Main.modalCount) Main.popModal(Main.modalActorFocusStack.at(-1).grab)")
        display = self.js("return ['DISPLAY', 'XAUTHORITY'].map((name) => [name, GLib.getenv(name)])")
        self._display = {name: value for name, value in display if value}
        self.move(5, 300)
        self.pristine = self.traces()

    def log_out(self):
        self.close_programs()
        if self.shell:
            self.shell.terminate()  # it has Xwayland's lock files to remove
            with suppress(subprocess.TimeoutExpired):
                self.shell.wait(20)
            with suppress(ProcessLookupError):
                os.killpg(self.shell.pid, signal.SIGKILL)
            shutil.rmtree(self.home / "run")
            (self.home / "run").mkdir(0o700)
        self.shell, self._display = None, {}

    def close(self):
        self.log_out()
        shutil.rmtree(self.home, ignore_errors=True)

    def close_programs(self):
        while self._programs:
            (program := self._programs.pop()).kill()
            program.communicate()

    def complaints(self):
        """What the shell has logged of Rehue, or of drawing."""
        entries = re.split(r"\n(?=\(gnome-shell|[\w -]+-Message|Traceback)", self.log.read_text())
        entries = [each for each in entries if "Can't update stage views" not in each]  # a frame before a relayout
        return "\n".join(
            each for each in entries if re.search(r"overlay@rehue|Traceback|(Cogl|Clutter|GLib.*)-[CW]", each)
        )

    def js(self, code):
        with socket.socket(socket.AF_UNIX) as probe:
            probe.settimeout(120)
            probe.connect(str(self.home / "run/probe"))
            probe.sendall(json.dumps(code).encode() + b"\n")
            answer = json.load(probe.makefile())
        assert "error" not in answer, answer["error"]
        return answer.get("value")

    def call(self, name, path, member, signature=None, *arguments):
        interface, _, method = member.rpartition(".")
        message = new_method_call(DBusAddress(path, name, interface), method, signature, arguments)
        with open_dbus_connection(self.environment["DBUS_SESSION_BUS_ADDRESS"]) as bus:
            return unwrap_msg(bus.send_and_get_reply(message, timeout=60))

    def arrange(self, places):
        """Each monitor that is to be on, by its index, with (x, y, scale). The first is the primary."""
        config = "org.gnome.Mutter.DisplayConfig", "/org/gnome/Mutter/DisplayConfig"
        serial, monitors, *_ = self.call(*config, f"{config[0]}.GetCurrentState")
        plugs = [(connector, mode, {}) for (connector, *_), [(mode, *_), *_], _ in monitors]
        layout = [(*place, 0, index == min(places), [plugs[index]]) for index, place in places.items()]
        self.call(*config, f"{config[0]}.ApplyMonitorsConfig", "uua(iiduba(ssa{sv}))a{sv}", serial, 1, layout, {})

    def badge(self, name):
        """Its words, while it shows."""
        return (
            self.js(f"return global.stage.get_children().find((each) => each.name === '{name}' && each.visible)?.text")
            or ""
        )

    def start(self, *command, **environment):
        """The process has a `said()` for its output so far."""
        handle, log = tempfile.mkstemp(dir=self.home)
        streams = {"stdin": subprocess.PIPE, "stdout": handle, "stderr": handle}
        process = subprocess.Popen(
            list(map(str, command)), env=self.environment | self._display | environment, **streams
        )
        os.close(handle)
        process.said = Path(log).read_text
        self._programs.append(process)
        return process

    def start_inside(self, *command):
        return self.start("nsenter", "--target", self.shell.pid, "--mount", "--root", "--wd", *command)

    def start_portal(self):
        """Returns its processes by name."""
        started = {"wireplumber": self.start_inside("wireplumber", "--profile", "policy")}
        for program, name in PORTAL.items():
            started[program] = self.start_inside(f"/usr/libexec/{program}")
            eventually(lambda name=name: f"org.freedesktop.{name}" in self.names(), 120)
        return started

    def names(self):
        return self.call("org.freedesktop.DBus", "/", "org.freedesktop.DBus.ListNames")[0]

    def rehue(self, *arguments, **environment):
        return self.start(REHUE, *arguments, **environment)

    def output_of(self, *arguments, expect=0):
        process = self.rehue(*arguments)
        assert process.wait(120) == expect, process.said()
        return process.said()

    def overlay(self, *flags):
        """Returns once it runs."""
        process = self.rehue("overlay", *flags)
        eventually(lambda: "covers" in process.said() or process.poll() is not None, 120)
        assert process.poll() is None, process.said() + self.complaints()
        return process

    def knock(self):
        (door := socket.socket(socket.AF_UNIX)).connect(str(self.home / "run/rehue-gnome-shell"))
        return door

    def private_socket(self):
        """The end that the extension gives to Rehue, which a stand-in for Rehue passes on."""
        stand_in = self.home / "stand-in.py"
        stand_in.write_text("import socket; socket.send_fds(socket.socket(fileno=4), [b'!'], [3])")
        with self.knock() as door:
            [descriptor] = socket.recv_fds(door, 1, 1)[1]
        stand_in.unlink()
        return socket.socket(fileno=descriptor)

    def traces(self):
        """All that an overlay adds to the shell."""
        return self.js("""
            const key = global.display.grab_accelerator("<Ctrl><Alt>c", 0);
            if (key) global.display.ungrab_accelerator(key);
            const { stage } = global, { uiGroup, modalCount } = Main;
            return [uiGroup.get_effects().length, uiGroup.clip_to_allocation, stage.get_n_children(), modalCount, !key];
        """)

    def becomes(self, expected, x=0, y=0, within=1, **which):
        height, width = expected.shape[:2]
        eventually(lambda: worst(self.look(x, y, width, height, **which), expected) <= within, 60)

    def overlay_pids(self):
        """Of the Rehues that the shell has started."""
        children, pids = Path(f"/proc/{self.shell.pid}/task/{self.shell.pid}/children").read_text().split(), []
        for child in children:
            with suppress(OSError):
                pids += [int(child)] * (b"rehue.ui" in Path(f"/proc/{child}/cmdline").read_bytes())
        return pids

    def show(self, pixels, *, full_screen=True):
        """Another program's window. The process has a `change(pixels)`."""

        def saved(pixels):
            return make_picture(self.home / f"poster-{time.monotonic_ns()}.png", pixels, compress_level=1)

        size = () if full_screen else pixels.shape[1::-1]
        poster = self.start_inside("gjs", "-m", self.home / "poster.js", saved(pixels), *size)
        poster.change = lambda pixels: os.write(poster.stdin.fileno(), bytes(saved(pixels)) + b"\n")
        self.window("Poster")
        return poster

    def window(self, title):
        """Its box, once it is there."""
        find = f"const box = windows().find(each => each.title?.match({json.dumps(title)}))?.get_frame_rect();"
        return eventually(lambda: self.js(find + "return box?.width && [box.x, box.y, box.width, box.height]"), 120)

    def gives_focus_to(self, title):
        eventually(lambda: self.js("return global.display.focus_window?.title") == title)

    def look(self, x=0, y=0, width=10_000, height=10_000, monitor=0):
        self.js(f"await photograph({monitor}, {json.dumps(str(path := self.home / 'photograph.png'))})")
        return read(path)[y : y + height, x : x + width]

    def at_rest(self, *box, **which):
        def unchanged():
            before = self.look(*box, **which)
            time.sleep(0.5)
            return np.array_equal(before, self.look(*box, **which))

        eventually(unchanged)
        return self.look(*box, **which)

    def move(self, x, y):
        def arrived():
            return self.js(f"mouse.notify_absolute_motion(now(), {x}, {y}); return global.get_pointer()")[:2] == [x, y]

        self.js("showPointer(true)")  # a hidden one clicks on nothing
        eventually(arrived)
        time.sleep(0.15)

    def button(self, down):
        self.js(f"mouse.notify_button(now(), 1, {int(down)})")
        time.sleep(0.2)

    def click(self, x, y):
        self.drag((x, y), (x, y))

    def drag(self, start, end):
        for place, down in ((start, True), (end, False)):
            self.move(*place)
            self.button(down)

    def press(self, *chords):
        for chord in chords:
            keys = [f"Clutter.KEY_{KEYS.get(key, key)}" for key in chord.split("+")]
            strokes = [(key, 1) for key in keys] + [(key, 0) for key in reversed(keys)]
            self.js("".join(f"keyboard.notify_keyval(now(), {key}, {down});" for key, down in strokes))
            time.sleep(0.15)
