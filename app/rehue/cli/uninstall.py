from rehue import log
from rehue.cli.output import say
from rehue.cli.shared import Debug


def run(debug: Debug = False) -> None:
    """Remove what `rehue install` added, and the log.

    Your settings stay, and so does the program.
    """
    from rehue.desktop.additions import ADDITIONS

    removed = [report for each in ADDITIONS if (report := each.uninstall())]
    log.delete()
    for report in removed or ["Nothing was installed."]:
        say(report)
