"""A video's buttons and keys: play, seek, step, loop and sound."""

from rehue.sources.player import Player
from rehue.ui.toolkit import buttons, choosers, icons, imgui, labels, layout, pen, theme
from rehue.ui.toolkit.theme import px

SKIP_SECONDS, MIN_SLIDER_WIDTH = 5, 60
KEYS = {
    "Left, Right": "Skip 5 seconds",
    ",  .": "Step a frame",
    "Home": "Back to the start",
    "L": "Loop",
    "M": "Sound on or off",
}


def press(player: Player, key: str) -> None:
    if key in ("left", "right"):
        player.seek(player.position + SKIP_SECONDS * (1 if key == "right" else -1))
    elif key in (",", "."):
        player.step(1 if key == "." else -1)
    elif key == "home":
        player.seek(0)
    elif key == "l":
        player.looping = not player.looping
    elif key == "m":
        player.muted = not player.muted


class Transport:
    def __init__(self) -> None:
        self._dragged_to: float | None = None

    def draw(self, player: Player, spare_width: int) -> None:
        """In the current line, of which it leaves this much."""
        for icon, name, key, on in (
            (icons.STEP_BACK, "One frame back", ",", False),
            (icons.STEP_FORWARD, "One frame forward", ".", False),
            (icons.LOOP, "Loop", "L", player.looping),
            (icons.MUTED if player.muted else icons.SOUND, "Sound", "M", False),
        ):
            if buttons.icon_button(icon, name, key, on=on):
                press(player, key.lower())
            imgui.same_line()
        length = labels.clock_text(player.duration)
        area = layout.reserve(pen.width_of(f"{length} / {length}") + px(theme.GAP), px(theme.CONTROL_HEIGHT))
        pen.note(f"{labels.clock_text(player.position)} / {length}", area)
        imgui.same_line()
        self._draw_slider(player, max(layout.width_left() - spare_width - px(theme.PADDING), px(MIN_SLIDER_WIDTH)))

    def _draw_slider(self, player: Player, width: int) -> None:
        duration = player.duration or 1
        share = min(player.position / duration, 1)
        wanted = choosers.slider("Position", share, SKIP_SECONDS / duration, width, theme.CONTROL_HEIGHT)
        if wanted is not None and wanted != self._dragged_to:
            player.seek(wanted * duration)
        self._dragged_to = wanted
