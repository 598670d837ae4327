"""A screen reader for tests: it tells what a Rehue window says, and where its controls are, as of its last frame."""

import json
import os
from pathlib import Path

from support.programs import eventually


def _report_of(pid):
    return Path(os.environ["HOME"], f".reader-{pid}.json")


def listen():
    """In Rehue's process."""
    from rehue.ui.toolkit import fonts, imgui

    button, drawable, render = imgui.invisible_button, fonts.drawable, imgui.render
    controls, words, last, frames = {}, [], [], {}

    def noting_button(name, *more):
        pressed = button(name, *more)
        corner, size = imgui.get_item_rect_min(), imgui.get_item_rect_size()
        if imgui.is_item_visible():
            controls[name] = [round(each) for each in (corner.x, corner.y, size.x, size.y)]
        return pressed

    def noting_words(text):
        words.append(text)
        return drawable(text)

    def reporting():
        render()
        # A key's notice is a window of the same process, with no controls. It must not hide the one that has them.
        if words:
            frames[bool(controls)] = dict(controls), list(words)
        shown = {"controls": frames.get(True, [{}])[0], "words": [word for _, each in frames.values() for word in each]}
        if words and [report := json.dumps(shown)] != last:
            last[:], path = [report], _report_of(os.getpid())
            path.with_suffix(".part").write_text(report)
            path.with_suffix(".part").replace(path)
        controls.clear()
        words.clear()

    imgui.invisible_button, fonts.drawable, imgui.render = noting_button, noting_words, reporting


class Reader:
    def __init__(self, desktop, process, title):
        self.desktop, self.process = desktop, process
        self.window = desktop.window(title)

    def _read(self, part):
        path = _report_of(self.process.pid)
        return json.loads(path.read_text())[part] if path.exists() else {}

    @property
    def words(self):
        return "\n".join(self._read("words"))

    def says(self, words):
        eventually(lambda: words in self.words)

    def box(self, control):
        """On the screen, once it has stopped moving."""
        seen = []
        eventually(
            lambda: seen.append(self._read("controls").get(control)) or (seen[-1] and seen[-3:] == seen[-1:] * 3)
        )
        (left, top, *_), (x, y, width, height) = self.desktop.box(self.window), seen[-1]
        return left + x, top + y, width, height

    def point_on(self, control, share=0.5):
        x, y, width, height = self.box(control)
        return round(x + share * width), y + height // 2

    def click(self, *controls):
        for control in controls:
            self.desktop.do("mousemove", *self.point_on(control), "click", 1)
