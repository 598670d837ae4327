"""The extension itself: what it does for the Rehue that it started, and what it will not do for anyone."""

import json
import re
import socket
import struct
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from rehue.desktop.gnome.channel import Channel
from rehue.desktop.gnome.desktop import ShellDesktop
from rehue.regions import Region
from support.programs import eventually
from support.viewer import seen, worst

NOISE = np.random.default_rng(0).integers(0, 256, (720, 1280, 3), np.uint8)
SCREEN = Region(0, 0, 1280, 720)
EXTENSIONS = "org.gnome.Shell", "/org/gnome/Shell"


def bent(codes):
    """A smooth color map in which every channel depends on another."""
    red, green, blue = np.moveaxis(codes / 255, -1, 0)
    return 255 * np.stack([green * blue, 1 - red**2, 0.5 + 0.5 * np.sin(3 * (red - blue))], axis=-1)


def table_of(recolor, nodes=52):
    green, blue, red = np.mgrid[:nodes, :nodes, :nodes] * 255 / (nodes - 1)
    rgb = recolor(np.stack([red, green, blue], axis=-1))
    return np.rint(np.insert(rgb, 3, 255, axis=-1)).astype(np.uint8).tobytes()


def packed(text, data=b""):
    text = text if isinstance(text, bytes) else json.dumps(text).encode()
    return struct.pack(">II", len(text), len(data)) + text + data


def show(channel, region=SCREEN, holes=()):
    channel.send("table", table_of(bent), nodes=52)
    channel.send("show", region=region, parts=region.without(holes), uniforms={"recoloring": 1})


@pytest.fixture
def shell(gnome):
    """The test in Rehue's place, and never stalling."""
    ended = threading.Event()

    def beat():
        while not ended.wait(0.2):
            desktop.send("beat")

    with ShellDesktop(Channel(gnome.private_socket())) as desktop:
        (beating := threading.Thread(target=beat)).start()
        yield desktop
        ended.set()
        beating.join()


def samples(shell, expected, region=SCREEN):
    eventually(lambda: (bgrx := shell.grab(region)) is not None and np.array_equal(bgrx[..., 2::-1], expected))


def test_it_applies_a_table_and_hands_back_every_original_pixel(gnome, shell):
    poster = gnome.show(NOISE)
    show(shell)
    gnome.becomes(bent(NOISE), within=1.5)
    shell.send("label", text="This is no part of the original", x=300, y=300)
    samples(shell, NOISE)
    poster.change(NOISE[::-1])
    samples(shell, NOISE[::-1])

    parts, add = [], shell.samples.add
    shell.samples.add = lambda sample: (parts.append(Region(*sample["part"])), add(sample))
    gnome.js("Main.uiGroup.add_child(global.mark = new Clutter.Actor({ x: 901, y: 603, width: 1, height: 1 }))")
    marked = NOISE[::-1].copy()
    for red in (250, 240, 230):
        gnome.js(f"global.mark.background_color = new imports.gi.Cogl.Color({{ red: {red}, alpha: 255 }})")
        marked[603, 901] = red, 0, 0
        samples(shell, marked)
    gnome.becomes(bent(marked[500:]), y=500, within=1.5)
    gnome.js("global.mark.destroy()")
    assert min(part.width * part.height for part in parts) < 400


def test_while_the_screen_is_locked_nothing_is_sampled_or_drawn(gnome, shell):
    poster = gnome.show(NOISE)
    show(shell)
    samples(shell, NOISE)
    gnome.js("Main.sessionMode.pushMode('unlock-dialog')")  # what the shield does; it exists only under GDM
    assert shell.peek(Region(5, 5, 7, 7)) is None and shell.status.phase == "paused"
    shell.grab(SCREEN)
    poster.change(NOISE[::-1])
    for _ in range(20):
        assert shell.grab(SCREEN) is None
        time.sleep(0.1)
    assert worst(gnome.at_rest(0, 40), bent(NOISE[::-1][40:])) > 100 and not gnome.js(
        "return Main.uiGroup.get_effect('rehue')._region"
    )
    gnome.js("Main.sessionMode.popMode('unlock-dialog')")
    samples(shell, NOISE[::-1])
    gnome.becomes(bent(NOISE[::-1]), within=1.5)


def test_it_spares_holes_outlasts_a_loss_of_video_memory_and_tells_what_it_does(gnome, shell):
    gnome.show(NOISE)
    shell.send("announce", text="Recoloring is off")
    eventually(lambda: gnome.badge("rehue-announcement") == "Recoloring is off")
    eventually(lambda: not gnome.badge("rehue-announcement"))
    assert shell.status.phase == "starting"
    show(shell, holes=[hole := Region(100, 100, 300, 200)])
    expected = bent(NOISE)
    expected[hole.slices_within(SCREEN)] = NOISE[hole.slices_within(SCREEN)]
    gnome.becomes(expected, within=1.5)
    eventually(lambda: shell.status.phase == "on")

    effect = "Main.uiGroup.get_effect('rehue')"
    gnome.js(f"{effect}._table.set_data(imports.gi.Cogl.PixelFormat.RGBA_8888_PRE, 0, new Uint8Array(4 * 52 ** 3), 0)")
    gnome.js(f"{effect}.queue_repaint()")
    eventually(lambda: not gnome.look(0, 0, 50, 50).any())
    gnome.js("global.display.emit('gl-video-memory-purged')")
    gnome.becomes(expected, within=1.5)

    gnome.js(f"{effect}.get_pipeline = () => null; {effect}.queue_repaint()")
    eventually(lambda: shell.status.phase == "blocked")
    gnome.becomes(NOISE, within=0)


def test_a_point_is_picked_by_a_click_or_by_keys(gnome, shell):
    def picked(act):
        picking = ThreadPoolExecutor().submit(shell.pick, "Click a color.", 0)
        eventually(lambda: gnome.js("return Main.modalCount"))
        act()
        return picking.result(30)[:2]

    assert picked(lambda: gnome.click(200, 300)) == (200, 300)
    assert picked(lambda: gnome.press("Right", "Shift_L+Up", "Return")) == (210, 299)


MALFORMED = {
    "no JSON": packed(b"\xff{"),
    "no object": packed(7),
    "an unknown kind": packed({"kind": "constructor"}),
    "an endless length": struct.pack(">II", 2, 2**32 - 1),
    "a short table": packed({"kind": "table", "nodes": 52}, bytes(100)),
    "a table of one node": packed({"kind": "table", "nodes": 1}, bytes(4)),
    "a region without area": packed({"kind": "peek", "region": [0, 0, -5, 5]}),
    "a region in words": packed({"kind": "watch", "region": "all"}),
    "an unknown uniform": packed({"kind": "show", "region": SCREEN, "parts": [], "uniforms": {"cogl_sampler0": 1}}),
    "a uniform in words": packed({"kind": "show", "region": SCREEN, "parts": [], "uniforms": {"recoloring": "1"}}),
    "an endless label": packed({"kind": "label", "text": "x" * 999, "x": 0, "y": 0}),
}


def test_a_malformed_message_is_refused_and_the_screen_returns_to_normal(gnome):
    gnome.show(NOISE)
    for fault, message in MALFORMED.items():
        with closing(gnome.private_socket()) as private:
            show(channel := Channel(private), Region(0, 0, 64, 64))
            private.sendall(message)
            assert "refused" in [each["kind"] for each in iter(channel.receive, None)], fault
        assert gnome.traces() == gnome.pristine, fault
    gnome.becomes(NOISE, within=0)


def test_a_thousand_tables_leak_nothing(gnome, shell):
    def megabytes_after(count):
        for index in range(count):
            shell.send("table", tables[index % 2], nodes=52)
            if index % 25 == 0:
                shell.peek(Region(0, 0, 1, 1))
        shell.peek(Region(0, 0, 1, 1))
        gnome.js("imports.system.gc()")
        return int(re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{gnome.shell.pid}/status").read_text())[1]) / 1024

    tables = table_of(seen), table_of(bent)
    gnome.show(NOISE)
    show(shell, Region(0, 0, 64, 64))
    before = megabytes_after(200)
    megabytes_after(1000)
    eventually(lambda: megabytes_after(0) - before < 50, 30)  # they weigh 536, and garbage goes in several sweeps
    gnome.becomes(bent(NOISE[:64, :64]), within=1.5)


def test_no_other_program_gets_pixels(gnome):
    def all_on_the_bus():
        """Every object of the shell's, with its methods, properties and signals."""
        paths, found = ["/"], {}
        for path in paths:
            [found[path]] = gnome.call("org.gnome.Shell", path, "org.freedesktop.DBus.Introspectable.Introspect")
            paths += [f"{path.rstrip('/')}/{name}" for name in re.findall(r'<node name="(\w+)"', found[path])]
        return {path: sorted(text.splitlines()) for path, text in found.items()}, {
            name for name in gnome.names() if name[0] != ":"
        }

    def switch(verb):
        gnome.call(*EXTENSIONS, f"org.gnome.Shell.Extensions.{verb}Extension", "s", "overlay@rehue")
        eventually(lambda: (gnome.home / "run/rehue-gnome-shell").exists() == (verb == "Enable"))

    gnome.show(NOISE)
    switch("Disable")
    without = all_on_the_bus()
    switch("Enable")

    # A stranger may start the overlay, and may talk as Rehue would. It is told nothing that depends on the screen.
    with closing(gnome.knock()) as door:
        stranger = Channel(door)
        stranger.send("overlay", settings={"method": "simulate"}, wanted=1, with_panel=False)
        heard = [stranger.receive()]
        for kind in ("watch", "peek"):
            stranger.send(kind, region=SCREEN)
        eventually(lambda: stranger.send("beat") or not np.array_equal(gnome.look(), NOISE))
        assert len(without[0]) > 10 and all_on_the_bus() == without
        door.shutdown(socket.SHUT_WR)
        heard += iter(stranger.receive, None)
    assert [(each["kind"], each["data"]) for each in heard] == [("notice", b""), ("done", b"")]
    assert heard[0]["text"].startswith("The overlay covers 1280x720+0+0.")
