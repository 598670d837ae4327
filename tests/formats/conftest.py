from pathlib import Path

import pytest

from rehue.formats.video.encoding import Request
from rehue.jobs.convert import Converter
from rehue.pipeline import Pipeline
from rehue.settings import Settings


@pytest.fixture
def copy(gpu):
    return converting(Pipeline(gpu, Settings(method="none")))


@pytest.fixture
def simulate(gpu):
    """With a recoloring that an independent viewer can check."""
    return converting(Pipeline(gpu, Settings(method="simulate")))


def converting(pipeline):
    """Converts in this process, and returns the notices, but for the one on size unless asked."""

    def convert(source, target="out.mp4", codec=None, *, size=False):
        notices = []
        converter = Converter(pipeline, Request(codec), True, notices.append, lambda _: lambda *_: None)
        converter.convert(Path(source), Path(target))
        return "\n".join(each for each in notices if size or "times as large" not in each)

    return convert
