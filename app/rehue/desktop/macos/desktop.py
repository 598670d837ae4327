"""macOS: displays and floating windows."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

assert sys.platform == "darwin"

import AppKit
import objc
import Quartz

from rehue.desktop.keyboard import Keyboard
from rehue.desktop.macos.keyboard import MacKeyboard
from rehue.desktop.macos.stream import Stream, region_of
from rehue.desktop.mosaic import Feed, MosaicDesktop
from rehue.desktop.protected import Pane
from rehue.errors import RehueError
from rehue.regions import Monitor, Region

NO_PERMISSION = (
    "Rehue may not record the screen. Allow Rehue, or the terminal that started it, in System Settings > "
    "Privacy & Security > Screen Recording. Then start that again."
)
MAX_DISPLAYS = 16
HELD_SECONDS = 0.1
NEARLY_OPAQUE = 0.999
"""Beneath an alpha of 1, macOS tells programs that they are hidden, and they stop drawing. This changes no code."""


class MacDesktop(MosaicDesktop):
    has_clear_holes = True

    def __init__(self) -> None:
        # Without permission, capture silently gives only the wallpaper.
        if not (Quartz.CGPreflightScreenCaptureAccess() or Quartz.CGRequestScreenCaptureAccess()):
            raise RehueError(NO_PERMISSION)
        super().__init__()
        self._left_out: set[int] = set()

    def monitors(self) -> list[Monitor]:
        """A monitor's name is its display number. The main display comes first."""
        _, displays, count = Quartz.CGGetActiveDisplayList(MAX_DISPLAYS, None, None)
        monitors = []
        for display in (displays or ())[:count]:
            (x, y), (width, height) = Quartz.CGDisplayBounds(display)
            pixels = Quartz.CGDisplayModeGetPixelWidth(Quartz.CGDisplayCopyDisplayMode(display))
            if pixels and width:  # not while it is being unplugged
                monitors.append(Monitor(str(display), Region(*map(round, (x, y, width, height))), pixels / width))
        return monitors

    def open_feed(self, monitor: Monitor, news: threading.Event) -> Feed:
        return Stream(monitor, news, self._left_out)

    def panes(self) -> list[Pane]:
        windows = (
            Quartz.CGWindowListCopyWindowInfo(Quartz.kCGWindowListOptionOnScreenOnly, Quartz.kCGNullWindowID) or ()
        )
        hides = [each.get(Quartz.kCGWindowSharingState) == Quartz.kCGWindowSharingNone for each in windows]
        panes = []
        for window, is_hiding in zip(windows, hides, strict=True) if any(hides) else ():
            alpha, is_floating = window[Quartz.kCGWindowAlpha], window[Quartz.kCGWindowLayer] != 0
            if alpha and window[Quartz.kCGWindowNumber] not in self._left_out:
                is_opaque = alpha == 1 and not is_floating
                panes.append(Pane(region_of(window[Quartz.kCGWindowBounds]), is_hiding, is_opaque, is_floating))
        return panes

    def leave_out(self, window: int) -> bool:
        self._left_out.add(objc.objc_object(c_void_p=window).windowNumber())
        self.close()  # the next grab makes new filters
        return True

    def float_above(self, window: int) -> None:
        # Only a program without a Dock icon may float over another's full-screen window.
        AppKit.NSApplication.sharedApplication().setActivationPolicy_(AppKit.NSApplicationActivationPolicyAccessory)
        native = objc.objc_object(c_void_p=window)
        native.setLevel_(AppKit.NSScreenSaverWindowLevel)  # above menus and the Dock
        native.setOpaque_(False)
        native.setAlphaValue_(NEARLY_OPAQUE)
        native.setHasShadow_(False)
        native.setAnimationBehavior_(AppKit.NSWindowAnimationBehaviorNone)
        native.setCollectionBehavior_(
            AppKit.NSWindowCollectionBehaviorCanJoinAllSpaces | AppKit.NSWindowCollectionBehaviorFullScreenAuxiliary
        )

    def spans_monitors(self) -> bool:
        return len({each.scale for each in self.monitors()}) == 1 and not AppKit.NSScreen.screensHaveSeparateSpaces()

    @contextmanager
    def when_held(self, hide: Callable[[], None]) -> Iterator[None]:
        """The watchdog would end Rehue. These modes run only while AppKit keeps the main thread to itself."""
        timer = AppKit.NSTimer.timerWithTimeInterval_repeats_block_(HELD_SECONDS, True, lambda _timer: hide())
        for mode in (AppKit.NSEventTrackingRunLoopMode, AppKit.NSModalPanelRunLoopMode):
            AppKit.NSRunLoop.mainRunLoop().addTimer_forMode_(timer, mode)
        try:
            yield
        finally:
            timer.invalidate()

    def pointer(self) -> tuple[int, int]:
        x, y = Quartz.CGEventGetLocation(Quartz.CGEventCreate(None))
        return round(x), round(y)

    def open_keyboard(self) -> Keyboard:
        return MacKeyboard()
