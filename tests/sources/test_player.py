from contextlib import closing

import numpy as np
import pytest

from rehue.errors import quietly
from rehue.formats.identify import identify
from rehue.formats.stills import one_frame_of
from rehue.sources.player import Player
from support.programs import make_video


@pytest.mark.parametrize("name", ["in.mkv", "in.mp4"])
def test_a_video_whose_clock_starts_late_has_its_own_length_and_middle(name):
    grays = [np.full((16, 16, 3), 20 * index, np.uint8) for index in range(10)]
    source = make_video(name, "-c:v libx264rgb -qp 0 -output_ts_offset 100", grays)
    with closing(Player(identify(source))) as player:
        assert player.duration == pytest.approx(1)
    assert one_frame_of(source, quietly).pixels[0, 0, 0] == 100
