import pytest

PATIENCE = 120_000  # ms, for a machine under load


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a file. The test fails on any console message, and any request beyond its own folder."""
    context, faults = browser.new_context(offline=True, viewport={"width": 1100, "height": 900}), []
    context.set_default_timeout(PATIENCE)
    context.on("console", lambda message: faults.append(message.text))
    context.on("weberror", lambda fault: faults.append(fault.error))
    context.on("request", lambda sent: sent.url.startswith(tmp_path.as_uri()) or faults.append(sent.url))

    def open_file(path, width=None):
        page = context.new_page()
        if width:
            page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri())
        return page

    yield open_file
    context.close()
    assert faults == []
