from pathlib import Path

from rehue.jobs.batch import Batch
from rehue.settings import Settings
from support.programs import eventually, make_picture, make_video
from support.scenes import pan, patches, photo

PLAIN = Settings(method="simulate")


def test_a_bad_file_is_named_and_the_rest_are_converted():
    Path("bad.png").write_text("no picture")
    Path("slides").mkdir()
    make_picture("slides/one.png")
    Path("slides/notes.txt").write_text("notes")
    batch = Batch([Path("bad.png"), Path("slides")], None, PLAIN)
    eventually(lambda: not batch.running)
    assert batch.failed and "bad.png" in batch.notices[0] and batch.begun == batch.total == 2
    assert batch.outputs == [Path("slides-rehued").absolute()] and Path("slides-rehued/one.png").exists()


def test_what_was_saved_of_a_cut_video_is_an_output():
    whole = make_video("cut.mkv", "-g 5", pan(photo("motorcycle"), 20)).read_bytes()
    Path("cut.mkv").write_bytes(whole[: len(whole) // 2])
    batch = Batch([Path("cut.mkv")], None, PLAIN)
    eventually(lambda: not batch.running)
    assert batch.failed and batch.outputs == [Path("cut-rehued.mkv").absolute()] and batch.outputs[0].exists()


def test_canceling_leaves_nothing_behind():
    source = make_video("long.mp4", pictures=[patches(16, 16)] * 3000)
    batch = Batch([source], None, PLAIN)
    eventually(lambda: batch.share)
    batch.close()
    assert not (batch.failed or batch.outputs) and list(Path().iterdir()) == [source]
