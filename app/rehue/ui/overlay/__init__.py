"""Covers the screen, or a part of it, with its recolored self."""

from contextlib import closing

from rehue.desktop import open_desktop
from rehue.desktop.base import Desktop
from rehue.desktop.mailbox import Mailbox
from rehue.desktop.places import LAST, NamedMonitor, Wanted
from rehue.errors import Notify
from rehue.settings import Settings
from rehue.sources.screen import Screen
from rehue.ui import remembered
from rehue.ui.controls.state import Controls
from rehue.ui.overlay.cover import CANNOT_HIDE, Cover
from rehue.ui.overlay.covers import WindowPresenter
from rehue.ui.overlay.loop import Overlay
from rehue.ui.overlay.picker import pick_region
from rehue.ui.overlay.presenter import Presenter
from rehue.ui.remote import Request, only_overlay


def overlay(settings: Settings, request: Request, say: Notify) -> None:
    with only_overlay(request, say) as mailbox:
        if not (mailbox and (screen := choose_screen(open_desktop(), request["wanted"], mailbox, say))):
            return
        controls = Controls(settings)
        with Cover(screen.desktop) as cover:
            if cover.is_hidden_from_capture(screen.region):
                run(WindowPresenter(cover, screen, settings), controls, mailbox, with_panel=request["panel"], say=say)
                return
    say(CANNOT_HIDE)
    controls.notices.complain(CANNOT_HIDE)
    from rehue.ui import viewer

    viewer.show(screen, controls, say)


def choose_screen(desktop: Desktop, wanted: Wanted, mailbox: Mailbox, say: Notify) -> Screen | None:
    """Asks the user if nothing is wanted yet. None if they cancel."""
    last = remembered.last_place()
    if wanted == LAST:
        return Screen(desktop, last, may_be_gone=True)
    if isinstance(last, NamedMonitor) and wanted == last.number > len(desktop.monitors()):
        wanted = last  # as from a script at login, while that monitor is unplugged
    if wanted is None:
        with mailbox.away():
            wanted = pick_region(desktop)
    if wanted is None:
        say("No region was chosen.")
        return None
    return Screen(desktop, wanted, may_be_gone=wanted == last)


def run(presenter: Presenter, controls: Controls, mailbox: Mailbox, *, with_panel: bool, say: Notify) -> None:
    """Until the user quits. Every system's overlay passes through here."""
    with closing(presenter.screen), closing(presenter), closing(Overlay(presenter, controls, mailbox, say)) as loop:
        loop.run(with_panel=with_panel)
