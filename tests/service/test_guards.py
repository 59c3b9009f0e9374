import re
import socket

import pytest

from overhaul.service.guards import session_key
from tests.service.live import ENDLESS, eventually, needs_proc, paused


@pytest.fixture
def no_binding(monkeypatch):
    monkeypatch.delenv("OVERHAUL_TOKEN", raising=False)
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: pytest.fail("it tried to listen"))


@pytest.mark.parametrize(
    "flags",
    [("--host", "0.0.0.0"), ("--host", "::"), ("--host", ""), ("--allow-host", "plans.test"), ("--token", "")],
)
def test_it_will_not_be_reachable_without_a_token(cli, tmp_path, no_binding, flags):
    ran = cli("serve", "--data", tmp_path / "data", *flags)
    assert ran.status == 2
    assert "token" in ran.err
    assert not (tmp_path / "data").exists()


def test_two_servers_cannot_share_a_data_folder(cli, service, no_binding):
    ran = cli("serve", "--data", service.data)
    assert ran.status == 2
    assert "another Overhaul service" in ran.err


def test_a_port_in_use_is_said_plainly(cli, service, tmp_path):
    ran = cli("serve", "--data", tmp_path, "--port", service.address.rpartition(":")[2])
    assert ran.status == 1
    assert "--port" in ran.err


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.test"},
        {"Host": "localhost.other.test"},
        {"Host": "other.test", "Origin": "http://other.test"},
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"},
    ],
)
def test_other_sites_are_refused(service, headers):
    assert service.api.get("runs", headers=headers).status_code == 403
    assert service.api.post("runs", json={}, headers=headers).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "plans.test", "Origin": "https://plans.test"},
        {"Origin": "https://plans.test"},  # A proxy that puts our own address in Host.
        {"Host": "localhost:9000", "Origin": "http://localhost:9000"},  # A forwarded port.
    ],
)
def test_a_proxy_is_let_through(private, headers):
    assert private.api.get("runs", headers=headers).status_code == 200


def test_every_route_but_health_needs_the_token(private):
    paths = private.api.get(f"{private.address}/openapi.json").json()["paths"]
    with private.client() as stranger:
        statuses = {
            (method, path): stranger.request(method, private.address + re.sub(r"{\w+}", "x", path)).status_code
            for path, methods in paths.items()
            for method in methods
        }
    assert statuses.pop(("get", "/api/health")) == 200
    assert set(statuses.values()) == {401}


@pytest.mark.parametrize(
    "headers",
    [
        {"Authorization": "Bearer open-sesam"},
        {"Authorization": "Bearer відчини".encode()},
        {"Authorization": "Basic open-sesame"},
        {"Cookie": f"overhaul_session={session_key('another token')}"},
    ],
)
def test_a_wrong_token_is_refused(private, headers):
    with private.client(headers=headers) as stranger:
        assert stranger.get("runs").status_code == stranger.post("session").status_code == 401


def test_the_session_cookie_does_not_hold_the_token(private):
    with private.client(headers=private.api.headers) as browser:
        cookie = browser.post("session", headers={"Origin": "https://plans.test"}).headers["set-cookie"]
    assert "open-sesame" not in cookie
    assert {"httponly", "samesite=strict", "secure"} <= set(cookie.lower().split("; "))


def test_a_large_request_gets_413_with_or_without_a_stated_length(private):
    chunks = [b" " * 2**16] * 17
    for content in (b"".join(chunks), iter(chunks)):
        response = private.api.post("runs", content=content)
        assert response.status_code == 413
        assert "1 MB" in response.json()["detail"]
    assert private.api.post("runs", content=iter(chunks[:16])).status_code == 422


def test_asking_for_more_time_than_allowed_gets_413(private, tiny):
    assert private.api.post("runs", json={"problem": tiny, "time_limit": 0.6, "prove": 0.6}).status_code == 413


@needs_proc
def test_a_full_queue_gets_429_and_an_endless_run_is_stopped_with_its_result(private, tiny):
    private.ended(private.launch(tiny, generations=1))
    with paused(private.searcher()):
        endless = private.launch(tiny, generations=ENDLESS)
        eventually(lambda: private.run(endless)["started"])
        private.launch(tiny, generations=1)
        refused = private.api.post("runs", json={"problem": tiny})
    assert refused.status_code == 429
    assert refused.headers["retry-after"]

    run = private.ended(endless)
    assert (run["status"], run["result"]["stopped_by"]) == ("done", "interrupted")
    assert "limit on run time" in run["warnings"][-1]
