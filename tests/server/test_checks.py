"""A job, from its upload to its deletion."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import ifcopenshell
import pytest

from tests.server.running import error_of, has_ended, wait_for
from tests.support import SAMPLES, run_cli


def tension(kilonewtons):
    return "loads.csv", f"connection,combination,N [kN]\nBP1,U,{kilonewtons}\n".encode()


@pytest.mark.parametrize(
    ("files", "options", "flags", "exit_code"),
    [
        ({"loads": "workshop_loads.csv", "config": "workshop.toml"}, {}, [], 0),
        (
            {"loads": "hard_cases_loads.csv"},
            {"code": "tw401-112", "units": "us", "lang": "zh-TW", "all_combinations": "true"},
            ["--code=tw401-112", "--units=us", "--lang=zh-TW", "--all-combinations"],
            1,
        ),
    ],
)
def test_results_equal_the_command_lines(server, tmp_path, files, options, flags, exit_code):
    model = SAMPLES / files["loads"].replace("_loads.csv", ".ifc")
    paths = {key: SAMPLES / name for key, name in files.items()}
    answer = server.post(model, products=SAMPLES / "fictional_products.toml", **paths, **options)
    assert answer.status_code == 202
    ran = run_cli("check", model, "-o", tmp_path, *flags, *(f"--{key}={path}" for key, path in paths.items()))
    job, address = server.finished(answer.json()["id"]), answer.headers["location"]

    expected = json.loads((tmp_path / "results.json").read_bytes())
    assert server.http.get(f"{address}/results.json").json() == expected
    assert (job["state"], job["progress"], job["summary"]) == ("done", 1, expected["summary"])
    assert job["exit_code"] == ran.returncode == exit_code
    assert sorted(job["files"]) == sorted([f"{model.stem}.checked.ifc", "report.html", "results.json"])
    checked = ifcopenshell.file.from_string(server.http.get(f"{address}/{model.stem}.checked.ifc").text)
    assert "AnchorBIM_Result" in {pset.Name for pset in checked.by_type("IfcPropertySet")}
    policy = server.http.get(f"{address}/report.html").headers["content-security-policy"]
    assert policy.startswith("sandbox") and "allow-same-origin" not in policy


def test_fifty_jobs_sent_at_once_all_finish_each_with_its_own_loads(server, tiny):
    with ThreadPoolExecutor(50) as threads:
        jobs = list(threads.map(lambda number: server.submit(tiny, loads=tension(number)), range(1, 51)))
    assert len(set(jobs)) == 50 and all(re.fullmatch("[0-9a-f]{32}", job) for job in jobs)
    for number, job in enumerate(jobs, 1):
        state = server.finished(job)
        assert (state["error"], state["state"], state["attempts"]) == (None, "done", 1)
        (connection,) = server.http.get(f"/v1/checks/{job}/results.json").json()["connections"]
        forces = [anchor["N"] for anchor in connection["combinations"][0]["anchor_forces"]]
        assert forces == pytest.approx([number * 1000 / 4] * 4)


def test_every_file_that_a_job_lists_can_be_fetched_and_no_other(server, tiny):
    job = server.submit(("基礎 #1.ifc", tiny.read_bytes()), format="ifc,case,xlsx", geometry_only="true")
    state = server.finished(job)
    assert (state["models"], state["status"]) == (["基礎 _1.ifc"], "pass")
    assert {"results.json", "基礎 _1.checked.ifc", "cases/BP1.toml"} < set(state["files"])
    for name in state["files"]:
        assert server.http.get(f"/v1/checks/{job}/{name}").status_code == 200
    for name in ("report.pdf", "cases", "..%2Foutcome.json", "..%2F..%2Fjob.json", "..%5C..%5Cjob.json"):
        assert error_of(server.http.get(f"/v1/checks/{job}/{name}"), 404)["code"] == "not_found"


def test_a_model_that_cannot_be_read_ends_in_an_error_that_names_it(server):
    state = server.finished(server.submit(("notes.ifc", b"These are not the models.")))
    assert (state["state"], state["exit_code"], state["summary"], state["files"]) == ("error", 2, None, [])
    assert state["error"]["code"] == "bad_input"
    assert state["error"]["message"].startswith("notes.ifc")


def test_deleting_a_running_job_stops_it_and_removes_its_files(server, tiny):
    job = server.submit(tiny)
    child = server.hold_job(job)
    wait_for(lambda: server.state(job)["stage"], "the first heartbeat")
    assert server.state(job)["state"] == "running"
    assert error_of(server.http.get(f"/v1/checks/{job}/results.json"), 409)["code"] == "not_finished"

    assert server.http.delete(f"/v1/checks/{job}").status_code == 204
    server.await_event("job_withdrawn", job=job)
    assert has_ended(child)
    assert not (server.data / "jobs" / job / "inputs").exists()
    for method in ("GET", "DELETE"):
        assert error_of(server.http.request(method, f"/v1/checks/{job}"), 404)["code"] == "not_found"


def test_health_and_openapi_need_no_token_and_no_other_site(guarded):
    assert guarded.anonymous.get("/health").json()["status"] == "ok"
    answer = guarded.anonymous.get("/openapi.json")
    document = answer.json()
    assert {"/v1/checks", "/v1/checks/{id}", "/v1/calc", "/v1/cases/{name}"} <= set(document["paths"])
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', answer.text)) <= set(
        document["components"]["schemas"]
    )
    assert "positions" in document["components"]["schemas"]["Case"]["required"]
    assert [guarded.http.get(path).status_code for path in ("/docs", "/redoc")] == [404, 404]
