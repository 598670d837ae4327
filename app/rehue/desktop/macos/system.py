"""macOS 14 and later."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

from rehue.desktop.base import Desktop, Pulse
from rehue.desktop.host import System
from rehue.desktop.macos import ANSWER_SECONDS

assert sys.platform == "darwin"

GRACE_SECONDS = ANSWER_SECONDS + 1  # waiting for the system is no hang
TWO_FFMPEGS = (
    'With a camera, macOS may warn that "AVFFrameReceiver is implemented in both" PyAV and OpenCV. '
    "Rehue never uses that class."
)


class MacOs(System):
    camera_api = "CAP_AVFOUNDATION"
    camera_advice = "Allow Rehue, or the terminal that started it, in System Settings > Privacy & Security > Camera."
    camera_notes = (TWO_FFMPEGS,)
    hiding_needs = "macOS 14 or later"

    def open_desktop(self) -> Desktop:
        from rehue.desktop.macos.desktop import MacDesktop

        return MacDesktop()

    def stall_handler(self, window: int) -> Callable[[Pulse], None]:
        """No process may hide another's window here, so an overlay that stays stalled is ended."""
        overlay = os.getppid()
        timers: list[threading.Timer] = []

        def handle(pulse: Pulse) -> None:
            while timers:
                timers.pop().cancel()
            if pulse is Pulse.STALLED:
                timers.append(threading.Timer(GRACE_SECONDS, os.kill, (overlay, signal.SIGKILL)))
                timers[0].daemon = True
                timers[0].start()

        return handle

    def native_window(self, glfw: Any, handle: Any) -> int:
        return int(glfw.get_cocoa_window(handle))

    def prepare_window(self, glfw: Any, handle: Any) -> None:
        """Untagged, its pixels would be taken for the display's own, which are P3 on most Macs."""
        import AppKit
        import objc

        window = objc.objc_object(c_void_p=self.native_window(glfw, handle))
        window.setColorSpace_(AppKit.NSColorSpace.sRGBColorSpace())

    def forbids_camera(self, number: int) -> bool:
        import AVFoundation

        cameras, video = AVFoundation.AVCaptureDevice, AVFoundation.AVMediaTypeVideo
        if cameras.authorizationStatusForMediaType_(video) == AVFoundation.AVAuthorizationStatusNotDetermined:
            answer: SimpleQueue[bool] = SimpleQueue()
            # PyObjC makes a block only of a function written in Python.
            cameras.requestAccessForMediaType_completionHandler_(video, lambda granted: answer.put(granted))
            return not answer.get()
        return cameras.authorizationStatusForMediaType_(video) != AVFoundation.AVAuthorizationStatusAuthorized
