"""An error in a window, for a start that has no terminal."""

from rehue.errors import RehueError
from rehue.regions import Region
from rehue.ui.toolkit import buttons, displayable, icons, labels, layout, session, theme
from rehue.ui.toolkit.window import Window

SIZE = 560, 210
TITLE = "Rehue - Something went wrong"


def alert(message: str) -> None:
    message = displayable(message)
    try:
        with Window(TITLE, SIZE) as window:
            _run(window, message)
    except session.NoDisplayError:
        return
    except RehueError:  # there is no OpenGL, which is likely what the message says
        from imgui_bundle import portable_file_dialogs as dialogs

        dialogs.message(TITLE, message, dialogs.choice.ok, dialogs.icon.error).result()


def _run(window: Window, message: str) -> None:
    window.fit_on_monitor()
    window.appear()
    while not window.closing:
        if any(key.name in ("enter", "escape", "space", "q") for key in window.inputs.take_keys()):
            return
        with window.frame(theme.srgb(theme.palette().card)), layout.pane("alert", Region(0, 0, *window.size)):
            labels.heading("Rehue cannot go on")
            labels.notice("failure", message)
            layout.to_bottom(theme.px(theme.CONTROL_HEIGHT))
            if buttons.button("Copy the message", icons.COPY):
                window.inputs.copy(message)
            layout.to_right(width := theme.px(130))
            if buttons.button("Close (Enter)", kind="main", width=width):
                window.request_close()
        session.wait(session.FRAME_SECONDS if window.inputs.lively else session.RESTING_SECONDS)
