"""A real browser for the tests of pages."""

import shutil
from contextlib import contextmanager

from tests.support import require

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")


@contextmanager
def browser():
    """The system's Chromium, with WebGL drawn in software so that it needs no graphics card."""
    from playwright.sync_api import sync_playwright

    program = next(filter(None, map(shutil.which, _NAMES)), None)
    require(program, "Chromium is not installed")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=program, args=["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        )
        try:
            yield launched
        finally:
            launched.close()
