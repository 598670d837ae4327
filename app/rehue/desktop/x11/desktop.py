"""X11: monitors, capture and floating windows."""

import select
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

import xcffib
import xcffib.randr
from xcffib import shape, xproto

from rehue.color.spaces import Array
from rehue.desktop.base import NO_BLIND_SPOTS, REFRESH_SECONDS, BlindSpots, Desktop, Patch
from rehue.desktop.keyboard import Keyboard
from rehue.desktop.x11.capture import Capture
from rehue.desktop.x11.connection import atom, connect, extension
from rehue.desktop.x11.keyboard import X11Keyboard
from rehue.desktop.x11.shell import Shell
from rehue.desktop.x11.stack import Stack
from rehue.errors import RehueError
from rehue.regions import Monitor, Region, merged

FRAME_SECONDS, BURST_SECONDS = 1 / 240, 0.02
"""A program that draws without pause is followed at this pace, once it has kept that up for this long."""


class X11Desktop(Desktop):
    capture_delay = 0.01  # the server answers a grab when it is asked

    def __init__(self) -> None:
        self._x = connect()
        self._screen = self._x.get_setup().roots[self._x.pref_screen]
        self._root = self._screen.root
        self._randr = extension(self._x, xcffib.randr, 1, 5)
        self._shape = extension(self._x, shape)
        self._stack = Stack(self._x, self._root)
        self._capture = Capture(self._x, self._screen)
        self._stack.leave_out(self._capture.backdrop)
        self._grabbed: Region | None = None
        """The last grab's region, as long as nothing in it has changed."""
        self._grabbed_at = self._checked_at = self._next_frame_at = 0.0
        self._shell: Shell | None = None
        self._background: object = None
        self._patched: Region | None = None
        self._damage: list[Region] = []
        """What has changed in that region since the last `patches`."""

    def monitors(self) -> list[Monitor]:
        found = self._randr.GetMonitors(self._root, True).reply().monitors if self._randr else []
        size = self._x.core.GetGeometry(self._root).reply()
        whole = Region(0, 0, size.width, size.height)
        monitors = [
            Monitor(self._x.core.GetAtomName(each.name).reply().name.to_string(), region)
            for each in sorted(found, key=lambda each: (not each.primary, each.x, each.y))
            if (region := Region(each.x, each.y, each.width, each.height).overlap(whole))
        ]
        return monitors or [Monitor("screen", whole)]

    def grab(self, region: Region) -> Array | None:
        with self._reading(region):
            if self._grabbed and time.monotonic() - self._grabbed_at < REFRESH_SECONDS:
                return None
            self._grabbed, self._grabbed_at = region, time.monotonic()
            return self._capture.grab(region, region, self._stack.layers)

    def patches(self, region: Region) -> list[Patch] | None:
        if not self._tracks_damage:
            return None
        with self._reading(region):
            damage = self._damage if self._patched else [region]
            self._patched, self._damage = region, []
            return [
                Patch(box.moved(-region.x, -region.y), self._capture.grab(region, box, self._stack.layers))
                for box in damage
            ]

    def wait_for_change(self, seconds: float) -> bool:
        if not self._tracks_damage:
            return False
        now = time.monotonic()
        self._next_frame_at = max(self._next_frame_at, now - BURST_SECONDS) + FRAME_SECONDS
        if self._next_frame_at > now:
            time.sleep(self._next_frame_at - now)
        self._take_events()  # those that came in with a reply no longer show on the socket
        if not (self._stack.has_changes or self._damage):
            select.select([self._x.get_file_descriptor()], [], [], seconds)
        return True

    def blind_spots(self, region: Region) -> BlindSpots:
        if self._shell and (spots := self._shell.unseen(region, self._stack.layers)):
            return BlindSpots(spots, self._shell.notice)
        return NO_BLIND_SPOTS

    def caveats(self) -> list[str]:
        return [self._shell.notice] if self._shell else []

    def leave_out(self, window: int) -> bool:
        self._stack.leave_out(window)
        self._grabbed = None
        return self._capture.composes

    def float_above(self, window: int) -> None:
        self._x.core.ChangeWindowAttributes(window, xproto.CW.OverrideRedirect, [1], is_checked=True).check()
        # picom would cast a shadow around the region.
        no_shadow = atom(self._x, "_COMPTON_SHADOW"), xproto.Atom.CARDINAL, 32, 1, bytes(4)
        self._x.core.ChangeProperty(xproto.PropMode.Replace, window, *no_shadow, is_checked=True).check()

    def set_outline(self, window: int, parts: Sequence[Region] | None) -> None:
        target = shape.SO.Set, shape.SK.Bounding
        if parts is None:
            self._shape.Mask(*target, window, 0, 0, 0, is_checked=True).check()
        else:
            boxes = [xproto.RECTANGLE.synthetic(*each) for each in parts]
            self._shape.Rectangles(*target, 0, window, 0, 0, len(boxes), boxes, is_checked=True).check()

    @contextmanager
    def keyboard_for(self, window: int) -> Iterator[None]:
        before = self._x.core.GetInputFocus().reply()
        self._focus(window, xproto.InputFocus.PointerRoot)
        try:
            yield
        finally:
            self._focus(before.focus, before.revert_to)

    def pointer(self) -> tuple[int, int]:
        reply = self._x.core.QueryPointer(self._root).reply()
        return reply.root_x, reply.root_y

    def open_keyboard(self) -> Keyboard:
        return X11Keyboard()

    def close(self) -> None:
        self._x.disconnect()
        self._capture.pixels.release()

    def _focus(self, window: int, revert_to: int) -> None:
        with suppress(xcffib.Error):
            self._x.core.SetInputFocus(revert_to, window, xproto.Time.CurrentTime, is_checked=True).check()

    @property
    def _tracks_damage(self) -> bool:
        return self._stack.sees_drawing and self._capture.composes

    @contextmanager
    def _reading(self, region: Region) -> Iterator[None]:
        """Within the block, the layers and the damage are up to date."""
        try:
            self._take_events()
            damage = self._stack.take_damage()
            self._follow_shell()
            for window in filter(self._stack.is_covered, self._on_top):
                self._x.core.ConfigureWindow(window, xproto.ConfigWindow.StackMode, [xproto.StackMode.Above])
            if time.monotonic() - self._checked_at > REFRESH_SECONDS:
                last, self._background = self._background, self._capture.poll_background(region)
                self._checked_at = time.monotonic()
                damage += [region] * (self._background != last)
            if region != self._patched:
                self._patched, self._damage = None, []
            if damage := [part for each in damage if (part := each.overlap(region))]:
                self._damage = merged(self._damage + damage)
            if damage or region != self._grabbed:
                self._grabbed = None
            yield
        except xcffib.Error as error:
            self._grabbed = self._patched = None
            raise RehueError("The screen cannot be read just now; its size may be changing.") from error

    def _follow_shell(self) -> None:
        """At login it may start after Rehue, and the user may replace it."""
        if (wanted := self._stack.has_shell and self._capture.composes) != bool(self._shell):
            if self._shell:
                self._shell.close()
            self._shell = Shell(self._x, self._root) if wanted else None
            self._capture.use_backdrop(not wanted)

    def _take_events(self) -> None:
        while True:
            try:
                event = self._x.poll_for_event()
            except xcffib.Error:  # a request about a window that has since vanished
                continue
            if event is None:
                self._x.flush()
                return
            self._stack.note(event)
