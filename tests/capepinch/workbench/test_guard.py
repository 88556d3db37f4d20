"""Whom the workbench answers, and with what."""

import json
import signal
import subprocess
import sys

import pytest
from workbenches import PATIENCE, Client, plant, until

from capepinch.cli import main
from capepinch.model.settings.study import Study
from capepinch.screening.run import report_name
from capepinch.workbench import routes
from capepinch.workbench.desk import Desk, Offer

TABLE = b"name,t_supply_C,t_target_C,duty_kW\nH,200,50,300\nC,40,210,340\n"


@pytest.fixture
def desk(tmp_path):
    desk = Desk(Study(curves="linear"))
    desk.give_examples({"one": Offer(plant(tmp_path / "plant.dwxmz"), desk.study)})
    return desk


@pytest.fixture
def client(serve, desk):
    return Client(serve(desk))


def test_every_address_needs_the_token_or_its_cookie(client, desk):
    pages = "/", "/state", "/static/page.css", "/plants/one", "/plants/one/files/study.toml"
    assert [client.ask(path).status for path in pages] == [200] * len(pages)
    for path in (*pages, "/nothing"):
        tries = [
            client.bare(path),
            client.bare(f"{path}?token="),
            client.bare(f"{path}?token={client.token[:-1]}%C3%A9"),
            client.bare(path, Cookie=client.cookie[:-1]),
        ]
        assert [(each.status, each.headers["Set-Cookie"]) for each in tries] == [(403, None)] * 4
    assert client.bare("/plants/one/dt-min", {"dt_min": 20}).status == 403
    assert desk.bench("one").state.answer.study.dt_min == 10
    granted = client.bare(f"/?token={client.token}")
    assert granted.headers["Set-Cookie"] == f"{client.cookie}; Path=/; HttpOnly; SameSite=Strict"


def test_a_foreign_host_or_origin_is_turned_away_even_with_the_token(client, desk):
    own, path = f"127.0.0.1:{client.port}", f"/plants/one/dt-min?token={client.token}"
    for headers in (
        {"Host": f"plant.example:{client.port}"},
        {"Host": f"plant.example:{client.port}", "Origin": f"http://plant.example:{client.port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://plant.example"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ):
        assert client.ask(path, {"dt_min": 20}, **headers).status == 403, headers
    assert client.ask("/plants/one", Sec_Fetch_Site="same-site").status == 403
    assert desk.bench("one").state.answer.study.dt_min == 10
    assert client.ask(path, {"dt_min": 20}, Host=own, Origin=f"http://{own}").status == 200
    assert desk.bench("one").state.answer.study.dt_min == 20


def test_no_other_file_is_served(client, tmp_path):
    (other := tmp_path / "other.csv").write_bytes(TABLE)
    for path in (
        "/other.csv",
        "/plants/other.csv",
        f"/plants/{report_name(str(other))}",
        "/plants/one/files/other.csv",
        "/plants/one/files/copy",
        "/static/document.py",
        "/static/..%2Fguard.py",
    ):
        assert client.ask(path).status in (404, 405), path


def test_a_link_out_of_a_folder_is_passed_over(serve, tmp_path):
    (folder := tmp_path / "site").mkdir()
    for path in (folder / "inside.csv", tmp_path / "outside.csv"):
        path.write_bytes(TABLE)
    (folder / "link.csv").symlink_to(tmp_path / "outside.csv")
    (desk := Desk(Study())).give_folder(folder)
    client = Client(serve(desk))
    found = [client.ask(f"/plants/{report_name(str(folder / x))}").status for x in ("inside.csv", "link.csv")]
    assert found == [200, 404]
    assert "links that lead out of this folder: link.csv" in client.ask("/").text
    client.ask("/cancel", {})
    until(lambda: not desk.ranking.is_under_way)


def test_uploads_are_limited_and_stay_in_memory(client, tmp_path):
    refused = client.ask("/drop?name=big.csv", b"", Content_Length=str(routes.LARGEST_FILE + 1))
    assert (refused.status, refused.text) == (413, "That is larger than the limit of 64 MB.")
    unannounced = iter([b"#" * routes.LARGEST_FORM, b"#"])
    assert client.ask("/plants/one/study", unannounced).status == 413
    assert "ends in" in client.ask("/drop?name=notes.docx", b"text").text
    assert client.ask("/drop?name=half.dwxmz", b"PK\3\4").text.startswith("half.dwxmz: ")
    page = client.ask(json.loads(client.ask(f"/drop?name={tmp_path}/new.csv", TABLE).text)["go"])
    assert "<h1>new.csv</h1>" in page.text
    assert [path.name for path in tmp_path.iterdir()] == ["plant.dwxmz"]


def test_the_command_prints_its_address_first_and_ends_on_ctrl_c():
    command = [sys.executable, "-m", "capepinch", "open", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:")
            study = Client(address).ask("/plants/flue-gas/files/study.toml")
        finally:
            server.send_signal(signal.SIGINT)
        assert "Traceback" not in server.communicate(timeout=PATIENCE)[1]
    assert server.returncode == 0
    assert "pressure_bar = 10\nt_feed_C = 80\nt_final_C = 250" in study.text  # the example's own flags


@pytest.mark.parametrize(("content", "said"), [(None, "no such file"), (b"PK\3\4", "plant.dwxmz: ")])
def test_a_file_that_gives_no_answer_is_refused_at_once(tmp_path, capsys, content, said):
    if content:
        (tmp_path / "plant.dwxmz").write_bytes(content)
    assert main(["open", str(tmp_path / "plant.dwxmz"), "--no-browser"]) == 1
    out, err = capsys.readouterr()
    assert (out, said in err, "scratch" in err) == ("", True, False)
