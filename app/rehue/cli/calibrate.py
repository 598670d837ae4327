from rehue.cli.output import say
from rehue.cli.shared import with_settings
from rehue.settings import DECLARATIONS, Settings


@with_settings(without=tuple(DECLARATIONS))
def run(settings: Settings) -> None:
    """Find your type and severity in two minutes."""
    from rehue.settings_file import location
    from rehue.ui.calibration import calibrate

    saved = calibrate(settings)
    say(f"Saved {saved.type}, severity {saved.severity:g}, in {location()}." if saved else "Nothing was saved.")
