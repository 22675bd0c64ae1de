"""Time the page and the PDF of a large model: python -m tests.benchmarks.report [CONNECTIONS]"""

import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import anchor_bim
from anchor_bim.reports import html, pdf
from tests.benchmarks import plants
from tests.browser import browser

PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def timed(title, work):
    wall, processor = time.perf_counter(), time.process_time()
    outcome = work()
    print(
        f"{title}: {time.perf_counter() - wall:.1f} s, {time.process_time() - processor:.1f} s of processor"
    )
    return outcome


def seconds_to_paint(page, action):
    start = time.perf_counter()
    action()
    page.evaluate(PAINTED)
    return time.perf_counter() - start


def visit(chromium, path, count):
    page = chromium.new_page()

    def open_last():
        page.evaluate(f"location.hash = 'c{count}'")
        page.wait_for_selector("article.shown canvas")

    actions = {
        "open the page": lambda: page.goto(path.as_uri()),
        "sort": lambda: page.dispatch_event("#schedule th:nth-child(2)", "click"),
        "filter": lambda: page.fill("#search", "19"),
        "open a connection": open_last,
    }
    seconds = {title: seconds_to_paint(page, action) for title, action in actions.items()}
    page.close()
    return seconds


def main(count):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        model, loads = plants.plant(folder, count)
        result = timed(f"check {count} connections", lambda: anchor_bim.check(model, loads))
        (path,) = timed("write the page", lambda: html.write(result, folder))
        print(f"the page: {path.stat().st_size / 1e6:.1f} MB")
        with browser() as chromium:
            visits = [visit(chromium, path, count) for _ in range(3)]
        for title in visits[0]:
            print(f"{title}: {statistics.median(seconds[title] for seconds in visits):.2f} s")
        volume = replace(result, connections=result.connections[: pdf.PER_VOLUME])
        (path,) = timed(f"write a PDF of {len(volume.connections)}", lambda: pdf.write(volume, folder))
        print(f"the PDF: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
