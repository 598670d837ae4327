"""The launcher and the tray on Windows Python, under Wine."""

TRAY = """
from rehue.desktop.status import OFF, Status
from rehue.desktop.tray import open_tray
tray = open_tray()
assert tray._is_ready.wait(60)
tray._icon()  # a click
tray.show(Status("blocked", "A long reason. " * 20))
tray.show(OFF)
print(tray.take_choices(), [item.text for item in tray._icon.menu if item.enabled])
tray.close()
"""


def test_the_start_menu_shortcut_comes_and_goes(wine):
    user = wine.local_app_data.parents[1]
    wine.rehue("install")
    [shortcut] = user.rglob("Rehue.lnk")
    assert shortcut.parent.name == "Programs"
    assert "-m rehue --no-terminal".encode("utf-16-le") in shortcut.read_bytes()
    assert b"pythonw.exe" in shortcut.read_bytes()
    wine.rehue("uninstall")
    assert not shortcut.exists() and not list(user.rglob("rehue.ico"))


def test_the_tray_icon_takes_a_click_and_words_its_menu_anew(wine):
    assert "['toggle'] ['Turn recoloring on', 'Open the panel'" in wine.finish(wine.start("-c", TRAY))
