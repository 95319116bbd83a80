import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from tests.support import engine
from tests.support.books import run
from tests.support.office import Office, require


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    assert run("install", "--into", folder) == 0
    return folder


@pytest.fixture(scope="session")
def macros(office, built):
    return engine.open_addin(office, built / "sunring.xlam")


def _home(folder):
    """A user's folders. As root the extension is installed for all, so that place is moved here too."""
    settings = {"HOME": str(folder), "XDG_CONFIG_HOME": str(folder / "config")}
    settings["UNO_SHARED_PACKAGES"] = (folder / "shared").as_uri()

    def sunring(*arguments):
        command = [sys.executable, "-m", "converters", *arguments]
        return subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)

    return SimpleNamespace(settings=settings, sunring=sunring, profile=folder / "config/libreoffice/4")


@pytest.fixture
def home(tmp_path):
    require("unopkg", "Xvfb")
    return _home(tmp_path)


@pytest.fixture(scope="session")
def desktop(tmp_path_factory):
    """LibreOffice in a real window, with the extension that `sunring install` put there."""
    require("unopkg", "Xvfb", "xdotool")
    home = _home(tmp_path_factory.mktemp("home"))
    assert (done := home.sunring("install")).returncode == 0, done.stderr
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            display = f":{screen.stdout.readline().strip()}"
            started = Office(
                home.profile, DISPLAY=display, SAL_USE_VCLPLUGIN="gen", PATH="/usr/bin:/bin", **home.settings
            )
            started.display = display
            yield started
            started.close()
        finally:
            screen.terminate()


@pytest.fixture
def in_excel(office, macros):
    """Opens a workbook for the Excel add-in."""
    opened = []

    def open_(path):
        opened.append(document := office.open(path))
        app = engine.App(office, macros, document)
        return SimpleNamespace(document=document, app=app, press=lambda *request: engine.press(app, *request))

    yield open_
    for document in opened:
        document.close(True)


@pytest.fixture
def in_calc(desktop):
    opened = []

    def open_(path):
        opened.append(document := desktop.open(path))
        desktop.desktop.setActiveFrame(document.CurrentController.Frame)
        service = desktop.context.ServiceManager.createInstanceWithContext(
            "org.sunring.Press", desktop.context
        )
        return SimpleNamespace(document=document, press=lambda: service.trigger("recalculate"))

    yield open_
    for document in opened:
        document.close(True)


@pytest.fixture(params=["excel", "calc"])
def live(request):
    return request.getfixturevalue(f"in_{request.param}")
