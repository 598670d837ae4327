"""The window from which every use is reached. The overlay and the viewer are processes of their own, and outlive it."""

from contextlib import closing

from rehue import settings_file
from rehue.desktop.mailbox import Mailbox
from rehue.errors import quietly
from rehue.settings import Settings
from rehue.ui import remembered
from rehue.ui.controls.state import Controls
from rehue.ui.home.page import HomePage
from rehue.ui.home.welcome import Welcome
from rehue.ui.home.window import HomeWindow


def home(settings: Settings) -> None:
    """A second start only brings the first one's window forward."""
    with closing(Mailbox("home")) as mailbox:
        if not mailbox.claim({}):
            return
        controls = Controls(settings)
        with HomeWindow(mailbox) as window:
            recolor = remembered.last_use() == "screen"
            if not remembered.last_use() and settings_file.load(quietly) == Settings():  # a viewer saves an empty file
                recolor = Welcome(window, controls).run()
            if not window.closing:
                with closing(HomePage(window, controls)) as page:
                    page.run(recolor=recolor)
