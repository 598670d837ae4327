"""Drawing only what changed gives what a full redraw would, for seeded random damage."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from PIL import ImageGrab
from xcffib import shape, xproto

from rehue.catalog import METHODS
from rehue.desktop import open_desktop
from rehue.desktop.base import Patch
from rehue.regions import Region
from rehue.settings import Settings
from rehue.sources.canvas import Canvas
from rehue.sources.screen import Screen
from rehue.ui.picture.novelty import BLINK_SECONDS, Novelty
from support.programs import eventually
from support.scenes import GREEN, RED
from support.viewer import seen

REGION = Region(30, 20, 331, 243)
WHOLE = Region(0, 0, *REGION.size)
WHITE, BLACK, TINT = (255, 255, 255), (0, 0, 0), (253, 246, 227)
COLORS = np.array([RED, GREEN, WHITE, np.add(RED, WHITE) // 2, (40, 90, 200)], np.uint8)


def bgrx(rgb):
    return np.ascontiguousarray(np.asarray(rgb, np.uint8)[..., [2, 1, 0, 0]])


def random_box(random, longest=40):
    box = Region(*map(int, random.integers(-30, WHOLE.size)), *map(int, random.integers(1, longest, 2)))
    return box.overlap(WHOLE) or random_box(random, longest)


def speckles(random, width, height):
    """Thin lines and their blends, which the highlight tells by their neighbors."""
    return COLORS[random.integers(len(COLORS), size=(height, width))]


def fill(picture, box, color):
    picture[box.slices_within(WHOLE)] = bgrx(color)
    return picture.copy()


def test_a_canvas_finds_every_change_and_little_else():
    random, canvas = np.random.default_rng(0), Canvas()
    truth = bgrx(speckles(random, *WHOLE.size))
    copy = canvas.take(truth.copy()).frame.pixels.copy()
    for turn in range(200):
        boxes = [random_box(random, 20) for _ in range(random.integers(1, 4))]
        for box in boxes:
            fill(truth, box, random.integers(256, size=3))
        patches = [Patch(box, truth[box.slices_within(WHOLE)].copy()) for box in boxes]
        shot = canvas.patch(patches) if turn % 2 else canvas.take(truth.copy())
        for box, before in shot.changes:
            area = box.slices_within(WHOLE)
            assert turn % 2 or np.array_equal(before, copy[area])
            copy[area] = shot.frame.pixels[area]
        assert np.array_equal(copy, truth) and sum(each.box.area for each in shot.changes) < WHOLE.area / 6
        assert canvas.take(truth.copy()) is None


@pytest.mark.parametrize("page", [WHITE, TINT])
def test_only_a_color_that_comes_or_goes_for_good_is_news(page):
    picture, canvas, novelty = bgrx(np.full((*WHOLE.size[::-1], 3), page)), Canvas(), Novelty()
    fill(picture, Region(10, 50, 8, 12), BLACK)
    canvas.take(picture.copy())

    def is_news(box, color, now=0.0):
        shot = canvas.take(fill(picture, box, color))
        return novelty.is_news(shot.frame, shot.changes, now)

    assert not any(is_news(Region(left, 50, 8, 12), BLACK) for left in range(20, 200, 10))
    cursor, dot = Region(200, 50, 2, 14), Region(300, 200, 1, 1)
    assert is_news(cursor, GREEN)
    for second in range(9):
        assert not is_news(cursor, page, second) and not novelty.has_lost_color(second + 0.4)
        assert not is_news(cursor, GREEN, second + 0.5)
    assert is_news(dot, RED, 10) and not is_news(dot, page, 11)
    assert novelty.has_lost_color(11.1 + BLINK_SECONDS) and not novelty.has_lost_color(99)
    assert is_news(dot, RED, 99)
    assert is_news(Region(0, 100, 200, 100), BLACK, 99)


def in_a_new_process(job):
    """glfw keeps its display for as long as its process lives."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pool.submit(job).result()


def compare_with_full_redraws():
    from rehue.ui.overlay.cover import Cover
    from rehue.ui.overlay.covers import WindowPresenter
    from rehue.ui.overlay.presenter import Label, Look

    random, canvas = np.random.default_rng(1), Canvas()
    picture = bgrx(speckles(random, *WHOLE.size))
    extras = {}, {"patterns": True, "as_seen": True}, {"swaps": ["#{:02x}{:02x}{:02x}=#0050ff".format(*RED)]}

    def shown():
        return np.asarray(ImageGrab.grab((REGION.x, REGION.y, REGION.right, REGION.bottom)))

    with open_desktop() as desktop, Cover(desktop) as cover:
        presenter = WindowPresenter(cover, Screen(desktop, REGION), Settings())
        presenter.screen.poll()
        stage, pipeline, copied, copy = presenter.stage, presenter.stage._pipeline, [], cover._copy
        cover._copy = lambda *box: (copied.append(Region(*box)), copy(*box))
        cover.watchdog.beat = lambda shown: None  # compiling a shader may look like a stall
        stage._pacing.starts_analysis = lambda _, damage: damage is None  # the map holds still between two drawings
        cases = [{"method": name} for name in METHODS] + [{"method": "gradient", **each} for each in extras[1:]]
        for number, case in enumerate(cases):
            settings = Settings().changed(**case)
            look = Look(False, RED if number % 2 or len(case) > 1 else None, None)
            presenter.show(look, changed=stage.update(canvas.take(picture.copy()), settings))
            while cover.needs_redrawing:
                presenter.show(look, changed=False)
            for turn in range(9):
                for box in (random_box(random) for _ in range(random.integers(1, 4))):
                    fill(picture, box, speckles(random, *box.size))
                pointed = random_box(random).moved(REGION.x, REGION.y)
                if turn % 3 != 2:
                    look = look._replace(label=Label(GREEN, pointed.x, pointed.y) if random.random() < 0.6 else None)
                cover.gpu.context.screen.clear(1, 0, 1)  # a driver may leave anything there
                copied.clear()
                presenter.show(look, changed=stage.update(canvas.take(picture.copy()), settings))
                assert 0 < sum(each.area for each in copied) < WHOLE.area, case
            patched = shown()
            pipeline.upload(stage.frame)
            pipeline.apply(finished=not settings.patterns)
            stage.damage = None
            presenter.show(look, changed=True)
            assert np.array_equal(stage.frame.pixels, picture), case
            assert np.array_equal(patched, shown()), case


def test_every_method_and_look_equals_a_full_redraw(make_desktop):
    make_desktop(size="400x300")
    in_a_new_process(compare_with_full_redraws)


def type_beside_a_chart():
    from rehue.ui.picture.stage import Stage
    from rehue.ui.toolkit.window import Window

    picture, canvas = bgrx(np.full((*WHOLE.size[::-1], 3), WHITE)), Canvas()
    fill(picture, Region(0, 0, 90, 90), RED)
    with Window("", (16, 16)) as window, pytest.MonkeyPatch.context() as patch:
        patch.setattr("rehue.pipeline.REST_SECONDS", 0.3)
        stage = Stage(window, Settings())
        for index, method in enumerate(["adaptive", "pca", "gradient", "confusion", "lightness"]):
            settings, inks = Settings(method=method), iter([BLACK, WHITE] * 10_000)

            def rests_while_typing(settings=settings, inks=inks):
                stage.update(canvas.take(fill(picture, Region(100, 150, 40, 30), next(inks))), settings)
                return stage.settled

            eventually(rests_while_typing)
            assert rests_while_typing() and stage.damage == [Region(100, 150, 40, 30)]
            dot = Region(280 + 5 * index, 200, 3, 3)  # beside the last one, whose loss would wake the analysis later
            stage.update(canvas.take(fill(picture, dot, (0, 40 * index + 40, 0))), settings)
            assert stage.damage == [dot] and not stage.settled


def test_analysis_rests_while_someone_types_and_wakes_after_showing_a_new_color(make_desktop):
    make_desktop(size="400x300")
    in_a_new_process(type_beside_a_chart)


def stacked(desktop, windows):
    """What the screen would show of these windows, from each one's own pixels and shape."""
    core, screen = desktop.x.core, np.zeros((600, 600, 3), np.uint8)
    for window in core.QueryTree(desktop.screen.root).reply().children:
        if window in windows and core.GetWindowAttributes(window).reply().map_state == xproto.MapState.Viewable:
            x, y, width, height = desktop.box(window)
            data = core.GetImage(xproto.ImageFormat.ZPixmap, window, 0, 0, width, height, 2**32 - 1).reply().data
            pixels = np.frombuffer(data.buf(), np.uint8).reshape(height, width, 4)[..., 2::-1]
            for part in desktop.x(shape.key).GetRectangles(window, shape.SK.Bounding).reply().rectangles:
                area = slice(part.y, part.y + part.height), slice(part.x, part.x + part.width)
                screen[y : y + height, x : x + width][area] = pixels[area]
    return screen[REGION.y : REGION.bottom, REGION.x : REGION.right]


@pytest.mark.parametrize("session", [(), ("openbox", "picom")], ids=["bare", "picom"])
def test_it_follows_windows_that_are_drawn_in_moved_raised_hidden_and_shaped(make_desktop, session):
    desktop, random = make_desktop(*session, size="420x420"), np.random.default_rng(2)
    core, outlines, pen = desktop.x.core, desktop.x(shape.key), desktop.x.generate_id()
    core.CreateGC(pen, desktop.screen.root, 0, [])
    ground = desktop.show(speckles(random, 400, 300), 0, 0)
    windows = [desktop.show(speckles(random, 120, 90), 60 * each, 40 * each) for each in range(4)]
    what = xproto.ConfigWindow

    def boxes(count):
        corners, sizes = random.integers(0, 80, (count, 2)), random.integers(1, 50, (count, 2))
        return count, [xproto.RECTANGLE.synthetic(*each) for each in np.hstack([corners, sizes]).tolist()]

    def draw(window):
        core.ChangeGC(pen, xproto.GC.Foreground, [int(random.integers(2**24))])
        core.PolyFillRectangle(window, pen, *boxes(3))

    deeds = [
        draw,
        draw,
        lambda window: core.ConfigureWindow(window, what.X | what.Y, random.integers(0, 260, 2).tolist()),
        lambda window: core.ConfigureWindow(window, what.Width | what.Height, random.integers(60, 150, 2).tolist()),
        lambda window: core.ConfigureWindow(window, what.StackMode, [xproto.StackMode.Above]),
        lambda window: outlines.Rectangles(shape.SO.Set, shape.SK.Bounding, 0, window, 0, 0, *boxes(6)),
        core.UnmapWindow,
        core.MapWindow,
        core.MapWindow,
    ]
    process = desktop.rehue("overlay", "--region", REGION, "--method", "simulate", "--no-panel")
    eventually(lambda: "covers" in process.said())
    for _ in range(40):
        for _ in range(random.integers(1, 4)):
            deeds[random.integers(len(deeds))](windows[random.integers(len(windows))])
        core.GetInputFocus().reply()
        desktop.becomes(seen(stacked(desktop, [ground, *windows])), REGION.x, REGION.y)
