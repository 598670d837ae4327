import pytest


@pytest.hookimpl(tryfirst=True)  # before xdist reads the groups
def pytest_collection_modifyitems(items):
    """GNOME takes as long as all the rest, and gets a worker of its own."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group("gnome" if item.path.parent.name == "gnome" else "others"))
