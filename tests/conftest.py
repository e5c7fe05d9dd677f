import pytest


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Browser tests share a server and a Chromium, so each of two workers gets one group."""
    in_browser = [item for item in items if item.path.parent.name == "browser"]
    for index, item in enumerate(in_browser):
        item.add_marker(pytest.mark.xdist_group(f"browser-{2 * index // len(in_browser)}"))
