"""How long /v1/calc takes to answer a four-anchor case, as its client sees it.

python -m tests.benchmarks.calc
"""

import statistics
import tempfile
import time
import tomllib
from pathlib import Path

from tests.server.running import Server
from tests.support import SAMPLES

ROUNDS = 50
QUERIES = {"result": "", "with the page's drawings": "?view=true", "failing, with fixes": "?suggest=true"}


def milliseconds(server, query, number):
    """The case changes each time, as it does under a user's hands, so that no cache can answer."""
    case = tomllib.loads((SAMPLES / "corner_case.toml").read_text(encoding="utf-8"))
    case["anchor"]["hef"] += number / 10
    case["concrete"]["outline"][0][0] -= number / 10
    if "suggest" in query:
        case["loads"][0]["N"] = "170 kN"
    start = time.perf_counter()
    server.http.post(f"/v1/calc{query}", json=case).raise_for_status()
    return (time.perf_counter() - start) * 1000


def main():
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        Server(Path(folder) / "data") as server,
    ):
        milliseconds(server, "", -1)
        for title, query in QUERIES.items():
            times = [milliseconds(server, query, number) for number in range(ROUNDS)]
            median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
            print(f"{title:26} median {median:6.1f} ms   95th percentile {slow:6.1f} ms")


if __name__ == "__main__":
    main()
