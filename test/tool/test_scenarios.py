# SPDX-License-Identifier: GPL-2.0-only
"""Scenarios: how their files are read, and what `compare` makes of them."""

import math
import re
import subprocess

import pandas as pd
import pytest

from per_hop_qos import cli
from per_hop_qos.comparison import figures
from per_hop_qos.errors import UserError
from per_hop_qos.running import programs
from per_hop_qos.scenarios import keys
from per_hop_qos.scenarios.scenario import Scenario, shipped, with_options
from per_hop_qos.sweeping import figure

CLEAN = """# Büro
duration = "2s"

[link]
rate = "1Mbps"
rtt = "20ms"

[service]
DelayBounds = "30ms,-"
MaxSize = "50p"

[[flow]]
class = 1
kind = "voice"
count = 2

[[flow]]
name = "bulk"
class = 2
kind = "greedy-tcp"
"""


@pytest.fixture
def read(tmp_path):
    def run(content, *changes):
        path = tmp_path / "s.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Scenario(path, [change.split("=", 1) for change in changes])
    return run


@pytest.fixture
def compare(tmp_path, monkeypatch, capsys):
    """Returns the status, and what was printed on each stream."""
    monkeypatch.chdir(tmp_path)

    def run(text, *words, draw=False):
        (tmp_path / "s.toml").write_text(text)
        with monkeypatch.context() as patch:
            if not draw:
                patch.setattr(figures, "draw", lambda *_: {})
            return cli.main(["compare", "s.toml", "--out=out", *words]), *capsys.readouterr()
    return run


FORMS = {
    **{name: CLEAN.encode(name)
       for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "Windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old Mac": CLEAN.replace("\n", "\r"),
    "capitals": re.sub(r"(?m)^[\[\w]+|voice|greedy-tcp", lambda found: found[0].upper(), CLEAN),
    "small letters": CLEAN.lower(),
    "two spellings of flow": CLEAN.replace("[[flow]]", "[[Flow]]", 1),
    "underscores": CLEAN.replace("greedy-tcp", "Greedy_TCP").replace("DelayB", "delay_b"),
    "typeset": re.sub('"(.*)"', "\u201c\\1\u201d", CLEAN).replace(" = ", "\u00a0= "),
    "fenced": f"```toml\n{CLEAN}```\n",
    "wide letters": CLEAN.replace("1Mbps", "\uff11\uff2dbps").replace("ms,-", "ms,\u2013"),
    "other units": CLEAN.replace('"2s"', "2").replace("1Mbps", "125 kB/s").replace("20ms", ".02s"),
    "a list": CLEAN.replace('"30ms,-"', '["30ms", "-"]'),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_file_gives_the_run_of_the_clean_one(read, form):
    assert read(FORMS[form]).arguments() == read(CLEAN).arguments()


def test_a_byte_order_mark_leaves_a_name_as_it_is(read):
    name = "\u201cVIP\u201d \u2013 m\u00b2"
    assert read(CLEAN.replace("bulk", name).encode("utf-8-sig")).flows[1].name == name


def test_any_disc_s_attribute_may_be_in_any_letter_case(read):
    scenario = read(CLEAN.replace("MaxSize", "drop_threshold = 0.5\nuseecn = true\nMaxSize"))
    assert (scenario.service["DropThreshold"], scenario.service["UseEcn"]) == ("0.5", "true")


@pytest.mark.parametrize("old, new, message", [
    ('"1Mbps"', "1Mbps", 'line 5: rate: put the value in quotes: rate = "1Mbps"'),
    ('"1Mbps"', '"fast"', "line 5: link.rate: 'fast' is not a rate; write"),
    ('"1Mbps"', '"1,5Mbps"', "line 5: link.rate: '1,5Mbps' is not a rate"),
    ('"1Mbps"', "10", 'line 5: link.rate: without a unit this would be 10 bits a second; write "'),
    ('"20ms"', "20", 'line 6: link.rtt: without a unit this would be 20 seconds; write "20ms"'),
    ('"20ms"', '"-1ms"', "line 6: link.rtt: out of range"),
    ("rtt", "rrt", "line 6: link.rrt: there is no such key under [link]; did you mean rtt?"),
    ("rtt", "RATE", "line 6: link.RATE: it is given twice"),
    ("rtt", "rate", "line 6: rate: it is given twice"),
    ('rate = "1Mbps"', "", 'line 4: link: rate is missing; write rate = "20Mbps" under [link]'),
    ('duration = "2s"', "", "s.toml: duration is missing; write"),
    ('"2s"', '"2s"\nwarm_up = 2', "line 3: warm_up: nothing would be measured"),
    ("MaxSize", "runs", "line 10: service.runs: move it to the top"),
    ("[[flow]]", "[[flows]]", "line 12: flows: there is no such key at the top of the file; did"),
    ("[[flow]]", "[flow]", "line 17: [flow]: it is given twice"),
    ("voice", "vioce", "line 14: flow.1.kind: there is no such kind; did you mean voice?"),
    ('kind = "v', 'knid = "v', "line 14: flow.1.knid: there is no such key in this [[flow]]; did"),
    ("greedy-tcp", "video", 'line 17: flow.2: rate is missing; write rate = "2Mbps"'),
    ("class = 2", "class = 0", "line 19: flow.2.class: out of range"),
    ("count = 2", "count = 2.5", "line 15: flow.1.count: 2.5 is not a whole number"),
    ("count = 2", "count = 16000", "line 17: flow.2: a scenario may have 16,000 flows"),
    ("count = 2", 'name = "bulk"', "line 18: flow.2.name: another flow has this name"),
    ("count = 2", 'start = "3s"', "line 15: flow.1.start: the flow would never send"),
    ("count = 2", "hops = [\n1,\n2]", "line 15: flow.1.hops: the last hop is 1"),
    ('"voice"', '"trace-video"\npath = "no.txt"', "line 15: flow.1.path: there is no file"),
    ('"voice"', '"trace-video"\npath = "C:\\Users"', "line 15: path: put a text with backslashes"),
    ("# B", "#" * 300_000, "may have 256 kB"),
])
def test_a_mistake_gets_its_line_its_key_and_the_remedy(read, old, new, message):
    with pytest.raises(UserError) as caught:
        read(CLEAN.replace(old, new))
    assert message in str(caught.value)


@pytest.mark.parametrize("old, new, place", [
    ("30ms,-", "soon,-", "line 9: service.DelayBounds: "),
    ("50p", "big", "line 10: service.MaxSize: "),
    ("MaxSize", "MaxSise", "line 10: service.MaxSise: "),
    ('MaxSize = "50p"', "Alpha = 0.5", "line 10: service.Alpha: Alpha=0.5: none of these discs"),
    ("class = 2", "class = 3", "line 19: flow.2.class: ")])
def test_so_does_one_that_only_the_program_can_find(compare, tmp_path, old, new, place):
    status, out, err = compare(CLEAN.replace(old, new), "--disc=fifo")
    assert (status, out) == (2, "") and f"s.toml: {place}" in err.splitlines()[-1]
    assert list(tmp_path.glob("out/*")) == []


def test_the_command_line_can_change_any_key(read):
    edited = CLEAN.replace('"2s"', '"3s"').replace("1Mbps", "2Mbps").replace("50p", "9p").replace(
        "count = 2", "count = 7") + 'start = 1\n[tcp]\necn = true'
    changes = ("duration=3s", "link.rate=2Mbps", "MaxSize=9p", "flow.1.count=7",
               "flow.bulk.start=1s", "tcp.ecn=true")
    assert read(CLEAN, *changes).arguments() == read(edited).arguments()
    with pytest.raises(UserError, match="flow.bulck.count from the command line: .* mean bulk"):
        read(CLEAN, "flow.bulck.count=2")


@pytest.mark.parametrize("first, second", [("Bulk", "bulk"), ("a-1", "a1"), ("2", "1")])
def test_a_change_reaches_the_flow_of_that_very_name(read, first, second):
    text = CLEAN.replace("bulk", second).replace("count = 2", f'name = "{first}"')
    flows = read(text, f"flow.{first}.count=7").flows
    assert [flow.values["count"] for flow in flows] == [7, 1]


@pytest.mark.parametrize("key", ["link.2.rtt", "link.bulk.rtt", "tcp.1.packet_bytes"])
def test_a_key_of_another_table_changes_no_flow(read, key):
    with pytest.raises(UserError, match=r"there is only one \[(link|tcp)\]; write"):
        read(CLEAN, f"{key}=0.5")


def test_a_disc_s_brackets_outrank_the_file_and_yield_to_set(compare, tmp_path):
    def buffers(setup):
        return list(setup.query("name == 'MaxSize'")["value"])

    words = ["--runs=1", "--disc", "fifo", "fifo[MaxSize=2p]"]
    assert "outranks" not in compare(CLEAN, *words)[2]
    assert buffers(pd.read_csv("out/setup.csv")) == ["50p", "2p"]
    assert "MaxSize=9p outranks" in compare(CLEAN, *words, "--set=max_size=9p")[2]
    assert buffers(pd.read_csv("out/setup.csv")) == ["9p", "9p"]
    for disc, is_own in (("fifo[MaxSize=2p]", True), ("jobs[A=B[C=1|D=2]| MaxSize = 2p]", True),
                         ("jobs[A=B[C=1|MaxSize=2p]]", False)):
        options = with_options(tmp_path / "s.toml", [f"--disc={disc}"])[1]
        assert ("--set=MaxSize=50p" not in options) == is_own


# Each kind's keys, and the payload's rate in kbps that follows from them, with its latitude.
KINDS = {
    "voice": ("", 172 * 8 / 20, 0.01),
    "video": ('rate = "100kbps"', 100, 0.5),
    "trace-video": ('path = "frames.txt"\nframes_per_second = 10', 80, 0.02),
    "constant-udp": ('rate = "100kbps"\npacket_bytes = 998', 97, 0.02),
    "scheduled-udp": ('schedule = [[0, 0], ["5s", "200kbps"]]\npacket_bytes = 998', 97, 0.02),
    "pareto-udp": ('peak_rate = "400kbps"\nmean_on = "50ms"\nmean_off = "150ms"\nshape = 9', 94,
                   0.15),
    "greedy-tcp": ('access_rate = "200kbps"\nrtt = "10ms"', 200 * 1448 / 1502, 0.05),
    "on-off-tcp": ('mean_segments = 2\nmean_off = "0.2s"', 110, 0.4),
    "paced-tcp": ('rate = "400kbps"\nmean_on = "20ms"\nmean_off = "60ms"', 100, 0.3),
    "scripted-tcp": ('steps = [["20kB", "1s"], ["5kB", "1s"]]', 100, 0.02),
    "web-pages": ('mean_gap = "0.2s"\ndocument_bytes = 500\nimages = 2\nimage_bytes = "1kB"', 100,
                  0.45),
    "file-transfers": ('mean_gap = "0.1s"\nfile_bytes = 1250', 100, 0.3),
}


def test_each_kind_sends_what_its_keys_say(compare, tmp_path):
    assert set(KINDS) == set(keys.KINDS)
    (tmp_path / "frames.txt").write_text("500\n1500\n")
    text = 'duration = 10\nruns = 1\n[link]\nrate = "10Mbps"\n[tcp]\nwindow_bytes = 9000\n'
    text += "".join(f'[[flow]]\nclass = 1\nkind = "{kind}"\n{own}\n'
                    for kind, (own, _, _) in KINDS.items())
    assert compare(text, "--disc=fifo")[0] == 0
    kbps = pd.read_csv("out/flow-totals.csv").set_index("flow")["goodput_bps"] / 1e3
    for kind, (_, expected, latitude) in KINDS.items():
        assert kbps[kind] == pytest.approx(expected, rel=latitude), kind


def test_runs_give_means_with_student_s_intervals_for_classes_and_flows(compare, tmp_path):
    text = CLEAN + '[[flow]]\nname = "=<b>"\nclass = 2\nkind = "file-transfers"\n' \
                   'file_bytes = 2000\nmean_gap = "0.2s"'
    status, out, _ = compare(text, "--disc", "fifo", "priority", "--first-run=5")
    assert status == 0 and "No guarantee is missed by: priority." in out
    totals, means = pd.read_csv("out/totals.csv"), pd.read_csv("out/means.csv")
    assert sorted(set(totals["run"])) == [5, 6, 7]
    waits = totals.query("disc == 'fifo' and `class` == 1")["delay_mean_s"]
    row, = means.query("disc == 'fifo' and `class` == 1 and hop == 1 and metric == 'delay_mean_s'"
                       ).to_dict("records")
    half = 4.303 * waits.std() / math.sqrt(3)
    assert half > 0 and row["ci95_high"] - waits.mean() == pytest.approx(half, rel=1e-3)
    assert f"{1e3 * waits.mean():.3f}\u00b1{1e3 * (row['ci95_high'] - row['mean']):.3f}" in out

    flows = means[means["disc"] == "priority"].set_index(["flow", "metric"])["mean"].to_dict()
    assert flows["voice", "goodput_bps"] == pytest.approx(172 * 8 / 0.02, rel=0.03)
    assert flows["'=<b>", "transfer_mean_s"] > 0.04  # two round trips
    page = (tmp_path / "out/index.html").read_text()
    assert "&lt;b&gt;" in page and "longest ms" in page


def test_in_a_chain_each_hop_is_judged_with_the_flows_that_cross_it(compare, tmp_path):
    text = CLEAN.replace("[link]", "[link]\nhops = 3") + "hops = [2, 2]"
    assert compare(text, "--disc=fifo", "--runs=2", "--check", draw=True)[0] == 1
    assert "Hop 2, which has the most backlog" in (tmp_path / "out/index.html").read_text()
    verdicts = pd.read_csv("out/guarantees.csv").set_index("hop")["verdict"]
    assert verdicts.to_dict() == {1: "met", 2: "missed", 3: "met"}


def test_the_markers_join_in_when_the_senders_use_ecn_and_spare_them_losses(compare):
    text = CLEAN.replace('DelayBounds = "30ms,-"', "").replace('"2s"', '"8s"\nwarm_up = 3')
    assert compare(text + 'count = 4\n[tcp]\necn = true\nvariant = "NewReno"', "--runs=1")[0] == 0
    bulk = pd.read_csv("out/totals.csv").query("`class` == 2").set_index("disc")
    assert bulk.loc["fifo", "marked_packets"] == 0
    for marker in bulk.index[-2:]:
        assert "Marker" in marker and bulk.loc[marker, "marked_packets"] > 0
        assert bulk.loc[marker, "dropped_packets"] < bulk.loc["fifo", "dropped_packets"]


@pytest.mark.parametrize("variant", keys.TCP_VARIANTS)
def test_each_variant_of_tcp_runs(read, tmp_path, variant):
    scenario = read(CLEAN, f"tcp.variant={variant}", "duration=1s")
    subprocess.run([programs.find("scenario-run"), *scenario.arguments(), f"--out={tmp_path}"],
                   check=True, capture_output=True)
    assert pd.read_csv(tmp_path / "totals.csv")["throughput_bps"][1] > 0.5e6


def test_windows_that_cannot_fill_the_link_bring_a_warning(read):
    assert read(CLEAN).warnings() == []
    assert "400 Mbps" in read(CLEAN, "link.rate=1Gbps").warnings()[0]


@pytest.mark.parametrize("name, seconds", [("office", 2.5), ("home", 8.5), ("data-centre", 0.06)])
def test_each_shipped_scenario_runs_by_its_name(name, seconds, tmp_path, monkeypatch, capsys):
    assert len(shipped()) == 3
    monkeypatch.setattr(figures, "draw", lambda *_: {})
    assert cli.main(["compare", "--disc", "llq", name, "--runs=1", f"--out={tmp_path}", "--set",
                     f"duration={seconds}"]) == 0
    assert "warning" not in capsys.readouterr().err
    assert (pd.read_csv(tmp_path / "totals.csv")["sent_packets"] > 0).all()


def test_a_sweep_varies_any_key_and_checks_every_point_first(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(figure, "draw", lambda *_: "")
    (tmp_path / "s.toml").write_text(CLEAN)
    words = ["sweep", "--out=out", "--runs=1", "--set", "MaxSize=9p", "duration=1s", "s.toml"]
    assert cli.main([*words, "--vary=flow.voice.count=1,3", "--vary=link.rate=1Mbps,2Mbps"]) == 0
    runs = pd.read_csv("out/runs.csv")
    assert set(runs["disc"]) == {"jobs"} and len(runs) == 8
    voice = runs[runs["class"] == 1]
    assert list(voice["offered_bps"]) == pytest.approx([80e3, 80e3, 240e3, 240e3], rel=0.05)
    sent = runs.groupby(["flow.voice.count", "link.rate"])["throughput_bps"].sum()
    assert sent[3, "1Mbps"] < 1e6 < sent[3, "2Mbps"] < 2e6

    for varied, cause in (("link.rtt=9ms,soon", "link.rtt from the command line: 'soon'"),
                          ("rate=1Mbps", "write link.rate"),
                          ("link.rate=1Mbps,1000kbps", "the same scenario"),
                          ("discs=fifo,llq", "the same scenario")):
        assert cli.main([*words, f"--vary={varied}"]) == 2 and cause in capsys.readouterr().err


def test_a_sweep_takes_runs_discs_and_a_missing_key_from_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(figure, "draw", lambda *_: "")
    (tmp_path / "s.toml").write_text(CLEAN.replace('rate = "1Mbps"', ""))
    assert cli.main(["sweep", "s.toml", "--out=out", "--vary=link.rate=1Mbps", "--set=runs=2",
                     "--option=discs=llq"]) == 0
    runs = pd.read_csv("out/runs.csv")
    assert set(zip(runs["disc"], runs["run"])) == {("llq", 1), ("llq", 2)}


STUDY = """
from per_hop_qos.experiment import *

def analyse(results, report):
    for variant, calls in (("few", 2), ("many", 5)):
        totals = results.table("totals", variant).set_index("class")
        report.claim(variant, "The calls get through", totals.loc[1, "throughput_bps"] / calls,
                     between(78e3, 82e3))
    report.claim("wait", "They wait little", totals.loc[1, "delay_max_s"], at_most(0.03))

EXPERIMENT = Experiment("Calls", "None", analyse, runs=1, options={"disc": "priority"},
                        variants=[Variant("few"), Variant("many", {"flow.voice.count": 5})])
"""


def test_an_experiment_runs_the_scenario_beside_it(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my_calls.py").write_text(STUDY)
    (tmp_path / "my-calls.toml").write_text(CLEAN)
    words = ["reproduce", "./my_calls.py", "--out=out"]
    assert cli.main(words) == 0 and cli.main([*words, "--disc=fifo"]) == 1
    (tmp_path / "my-calls.toml").write_text(CLEAN.replace("20ms", "soon"))
    assert cli.main(words) == 2 and "line 6: link.rtt" in capsys.readouterr().err
