"""A private X server, and a user who sits at it."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import xcffib
from PIL import Image
from xcffib import xproto

from support import forked
from support.programs import REHUE, eventually
from support.viewer import worst

SESSION = {"openbox": ["openbox", "--sm-disable"], "picom": ["picom", "--config", "/dev/null", "--backend", "xrender"]}


class Desktop:
    def __init__(self, size="1280x800", without=()):
        read, write = os.pipe()
        command = ["Xvfb", "-displayfd", str(write), "-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset"]
        command += [word for name in without for word in ("-extension", name)]
        self._processes = [subprocess.Popen(command, pass_fds=[write], stderr=subprocess.DEVNULL)]
        os.close(write)
        with os.fdopen(read) as announcement:
            self.name = ":" + announcement.readline().strip()
        self.x = xcffib.connect(self.name)
        self.screen = self.x.get_setup().roots[0]

    def start_session(self, *programs):
        for program in programs:
            self._processes.append(subprocess.Popen(SESSION[program], stderr=subprocess.DEVNULL))
            selection = self.atom({"openbox": "WM_S0", "picom": "_NET_WM_CM_S0"}[program])
            eventually(lambda selection=selection: self.x.core.GetSelectionOwner(selection).reply().owner)
            time.sleep(0.3)  # openbox loses windows that are mapped while it starts

    def close(self):
        self.x.disconnect()
        server, *clients = self._processes
        for client in reversed(clients):
            client.kill()
            client.wait()
        server.terminate()  # it has a lock file to remove
        server.wait()

    def plug(self, name, box, output="none"):
        """A monitor. The first must take the output "screen", which is else a monitor itself."""
        self._xrandr("--setmonitor", name, "{2}/100x{3}/100+{0}+{1}".format(*box), output)

    def unplug(self, name):
        self._xrandr("--delmonitor", name)

    def _xrandr(self, *words):
        subprocess.run(["xrandr", "--display", self.name, *words], check=True, capture_output=True)

    def atom(self, name):
        return self.x.core.InternAtom(False, len(name), name).reply().atom

    def rehue(self, *arguments, installed=False, **environment):
        """Start Rehue. The process has a `said()` for its stderr so far.

        If asked for, or given an environment, it is the installed program that runs, from its very start.
        """
        words, log = list(map(str, arguments)), Path(tempfile.mkdtemp(dir=os.environ["HOME"]), "err")
        if installed or environment:
            with log.open("w") as stderr:
                process = subprocess.Popen([REHUE, *words], stderr=stderr, env=os.environ | environment)
        else:
            process = forked.start(words, log.with_name("out"), log)
        process.said = log.read_text
        self._processes.append(process)
        return process

    def do(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], capture_output=True, text=True).stdout.strip()

    def press(self, *keys):
        for key in keys:
            self.do("key", key)
            time.sleep(0.15)

    def click(self, x, y):
        self.do("mousemove", x, y, "sleep", 0.25, "mousedown", 1, "sleep", 0.2, "mouseup", 1, "sleep", 0.2)

    def drag(self, start, end, then=None):
        """`then` is where the pointer goes the moment that the button is up."""
        pause = "sleep", 0.3
        self.do("mousemove", *start, *pause, "mousedown", 1, *pause, "mousemove", *end, *pause)
        self.do("mouseup", 1, "mousemove", *(then or end))

    def find(self, title):
        found = self.do("search", "--onlyvisible", "--name", title).split()
        return int(found[0]) if found else None

    def window(self, title):
        window = eventually(lambda: self.find(title))
        time.sleep(0.3)  # for the window manager to place and focus it
        return window

    def box(self, window):
        size = self.x.core.GetGeometry(window).reply()
        corner = self.x.core.TranslateCoordinates(window, self.screen.root, 0, 0).reply()
        return corner.dst_x, corner.dst_y, size.width, size.height

    def look(self, x=0, y=0, width=None, height=None):
        """By default, all of the screen. What lies off it is black, so a window on its way has its full shape."""
        core, root = self.x.core, self.screen.root
        screen = core.GetGeometry(root).reply()
        picture = Image.new("RGB", (screen.width, screen.height) if width is None else (width, height))
        left, top = max(x, 0), max(y, 0)
        across, down = min(x + picture.width, screen.width) - left, min(y + picture.height, screen.height) - top
        if across > 0 and down > 0:
            request = core.GetImage(xproto.ImageFormat.ZPixmap, root, left, top, across, down, 2**32 - 1)
            [bgrx] = self.x.wait_for_reply(request.sequence).unpack(f"32x{4 * across * down}s")  # reply() makes a list
            picture.paste(Image.frombytes("RGB", (across, down), bgrx, "raw", "BGRX"), (left - x, top - y))
        return np.asarray(picture)

    def becomes(self, expected, x=0, y=0):
        height, width = expected.shape[:2]
        eventually(lambda: worst(self.look(x, y, width, height), expected) <= 1)

    def at_rest(self, *box):
        """The picture, once it has stayed the same for half a second."""

        def unchanged():
            before = self.look(*box)
            time.sleep(0.5)
            return np.array_equal(before, self.look(*box))

        eventually(unchanged)
        return self.look(*box)

    def focus(self):
        return self.x.core.GetInputFocus().reply().focus

    def pixmap_of(self, pixels):
        core, (height, width) = self.x.core, pixels.shape[:2]
        pixmap, pen = self.x.generate_id(), self.x.generate_id()
        core.CreatePixmap(24, pixmap, self.screen.root, width, height)
        core.CreateGC(pen, pixmap, 0, [])
        for row, bgrx in enumerate(np.dstack([pixels[..., ::-1], pixels[..., 0]])):
            core.PutImage(xproto.ImageFormat.ZPixmap, pixmap, pen, width, 1, 0, row, 0, 24, bgrx.size, bgrx.tobytes())
        return pixmap

    def show(self, pixels, x, y, managed=False):
        """Another program's window, which shows these pixels and collects its input in `events`."""
        core, (height, width), window = self.x.core, pixels.shape[:2], self.x.generate_id()
        mask = xproto.CW.BackPixmap | xproto.CW.OverrideRedirect | xproto.CW.EventMask
        values = [self.pixmap_of(pixels), not managed, xproto.EventMask.ButtonPress | xproto.EventMask.KeyPress]
        core.CreateWindow(
            24, window, self.screen.root, x, y, width, height, 0, xproto.WindowClass.InputOutput, 0, mask, values
        )
        core.MapWindow(window)
        eventually(lambda: core.GetWindowAttributes(window).reply().map_state == xproto.MapState.Viewable)
        return window

    def events(self):
        return [(type(event).__name__, getattr(event, "detail", None)) for event in iter(self.x.poll_for_event, None)]

    def paste(self):
        core, name = self.x.core, self.atom("CLIPBOARD")
        window = self.show(np.zeros((1, 1, 3), np.uint8), 0, 0)
        core.ConvertSelection(window, name, self.atom("UTF8_STRING"), name, xproto.Time.CurrentTime)
        return eventually(lambda: core.GetProperty(False, window, name, 0, 0, 2**16).reply().value.buf()).decode()

    def drop(self, path, window):
        """Drop a file on a window, by the XDND protocol."""
        core, source = self.x.core, self.show(np.zeros((1, 1, 3), np.uint8), 0, 0)
        core.SetSelectionOwner(source, self.atom("XdndSelection"), 0)
        for name, data in {"XdndEnter": (5 << 24, self.atom("text/uri-list"), 0, 0), "XdndDrop": (0, 0, 0, 0)}.items():
            payload = xproto.ClientMessageData.synthetic([source, *data], "I" * 5)
            message = xproto.ClientMessageEvent.synthetic(32, window, self.atom(name), payload)
            core.SendEvent(False, window, 0, message.pack())
        self.x.flush()
        asked = eventually(lambda: isinstance(event := self.x.poll_for_event(), xproto.SelectionRequestEvent) and event)
        uri = path.absolute().as_uri().encode() + b"\r\n"
        core.ChangeProperty(xproto.PropMode.Replace, asked.requestor, asked.property, asked.target, 8, len(uri), uri)
        answer = xproto.SelectionNotifyEvent.synthetic(
            asked.time, asked.requestor, asked.selection, asked.target, asked.property
        )
        core.SendEvent(False, asked.requestor, 0, answer.pack().ljust(32, b"\0"))
        self.x.flush()
