"""The desktop as the extension shows it, to the one process that it has started."""

import queue
import threading
from typing import Any

from rehue.chords import Chord
from rehue.color.spaces import Array
from rehue.desktop.base import Desktop
from rehue.desktop.gnome import bus
from rehue.desktop.gnome.channel import Channel, Message
from rehue.desktop.gnome.extension import REPAIR
from rehue.desktop.gnome.samples import Samples, pixels_of
from rehue.desktop.keyboard import Keyboard
from rehue.desktop.picking import OwnPicker
from rehue.desktop.status import ON, STARTING, Status
from rehue.errors import RehueError
from rehue.regions import Monitor, Region

ENDED = f"GNOME Shell has turned Rehue's extension off. {REPAIR}"
STATUSES = {"idle": STARTING, "painting": ON, "locked": Status("paused", "The screen is locked.")}
CANNOT_PAINT = "GNOME Shell cannot draw it ({text}). Please report this."


class ShellDesktop(Desktop, OwnPicker):
    def __init__(self, channel: Channel):
        self.send = channel.send
        self.samples = Samples(channel)
        self.keys: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._channel = channel
        self._answers: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self._monitors: list[Monitor] = []
        self.zoom = 1.0
        """How much the user has enlarged the interface, on the monitor where that is most."""
        self.status = STARTING
        """What has come of the last `show`."""
        self._pointer = 0, 0
        self._end_reason: str | None = None
        self._ready = threading.Event()
        threading.Thread(target=self._listen, name="rehue-shell", daemon=True).start()
        self._ready.wait()
        self.check()

    def check(self) -> None:
        """Raises if the shell has hung up."""
        if self._end_reason:
            raise RehueError(self._end_reason)

    def ask(self, kind: str, **fields: Any) -> Message:
        self.check()
        self.send(kind, **fields)
        if not (answer := self._answers.get()):
            raise RehueError(self._end_reason)
        return answer

    def monitors(self) -> list[Monitor]:
        return self._monitors

    def grab(self, region: Region) -> Array | None:
        """All of it has the scale of its densest monitor."""
        return self.samples.take(region)

    def peek(self, region: Region) -> Array | None:
        """A few BGRX pixels as they are now. None while the screen is locked."""
        answer = self.ask("peek", region=region)
        return pixels_of(answer) if answer["data"] else None

    def pick(self, prompt: str, smallest_side: int) -> Region | None:
        picked = self.ask("pick", prompt=prompt, side=smallest_side).get("region")
        return Region(*picked) if picked else None

    def leave_out(self, window: int) -> bool:
        return False

    def float_above(self, window: int) -> None:
        """No window is needed for that here."""

    def pointer(self) -> tuple[int, int]:
        return self._pointer

    def open_keyboard(self) -> Keyboard:
        return ShellKeyboard(self)

    def close(self) -> None:
        self._channel.hang_up()

    def _note_monitors(self, described: list[dict[str, Any]]) -> None:
        names, regions = bus.connectors(), [Region(*each["region"]) for each in described]
        self.zoom = max((max(each["zoom"], each["scale"]) for each in described), default=1)
        self._monitors = [Monitor(names.get(region[:2], str(region)), region) for region in regions]

    def _listen(self) -> None:
        reason = ENDED
        try:
            while message := self._channel.receive():
                match message["kind"]:
                    case "monitors":
                        self._note_monitors(message["monitors"])
                        self._ready.set()
                    case "state":
                        known = STATUSES.get(message["state"])
                        self.status = known or Status("blocked", CANNOT_PAINT.format(**message))
                    case "pointer":
                        self._pointer = message["place"][0], message["place"][1]
                    case "key":
                        self.keys.put(message["accelerator"])
                    case "sample":
                        self.samples.add(message)
                    case "refused":
                        reason = f"GNOME Shell refused a message: {message['text']}. Please report this."
                    case _:
                        self._answers.put(message)
        finally:
            self._end_reason = reason
            self._ready.set()
            self._answers.put(None)


class ShellKeyboard(Keyboard):
    def __init__(self, desktop: ShellDesktop):
        self._desktop = desktop
        self._chords: dict[str, Chord] = {}

    def bind(self, chord: Chord) -> bool:
        key = chord.key.lower() if len(chord.key) == 1 else chord.key
        accelerator = "".join(f"<{each}>" for each in chord.modifiers) + key
        self._chords[accelerator] = chord
        return bool(self._desktop.ask("bind", accelerator=accelerator)["bound"])

    def unbind_all(self) -> None:
        self._desktop.send("unbind")

    def pressed(self) -> list[Chord]:
        self._desktop.check()
        keys = self._desktop.keys
        return [self._chords[keys.get()] for _ in range(keys.qsize())]
