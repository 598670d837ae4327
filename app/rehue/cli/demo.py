from pathlib import Path

from rehue.cli.output import say
from rehue.cli.shared import with_settings
from rehue.settings import Settings


@with_settings(without=("mirror",))
def run(settings: Settings) -> None:
    """Show a generated scene, recolored.

    With no display, write a before/after clip to the current folder.
    """
    from rehue.ui.toolkit.session import NoDisplayError
    from rehue.ui.viewer import view

    try:
        view("demo", settings, say)
    except NoDisplayError:
        _write_clip(settings)


def _write_clip(settings: Settings) -> None:
    from rehue.cli.progress import progress_display
    from rehue.files import replacing, unused_name
    from rehue.gpu.headless import headless
    from rehue.jobs.before_after import write_demo_clip

    target = unused_name(Path(), "rehue-demo", ".mp4")
    say("There is no display, so the demo goes to a file.")
    with headless() as gpu, progress_display() as progress_for, replacing(target, overwrite=False) as path:
        write_demo_clip(gpu, settings, path, progress_for(target))
    say(f"Wrote {target}.")
