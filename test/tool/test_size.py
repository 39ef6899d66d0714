# SPDX-License-Identifier: GPL-2.0-only
"""`size`: the search by itself, and the command on traffic whose answer is known."""

import math
import random

import pandas as pd
import pytest

from per_hop_qos import cli
from per_hop_qos.sizing import figures
from per_hop_qos.sizing.goal import Goal
from per_hop_qos.sizing.search import Probe, ladder, search
from per_hop_qos.sizing.summary import Summary

RUNGS = ladder(1000, 10**12)
# Eleven packets of 1,000 bytes at once. The last waits for ten: 80,000 bits, or 10 ms at 8 Mbps.
BURST = "time,size,class\n" + "0,1000,1\n" * 11 + "1,100,2\n"


def find(keeps, guess=1e6):
    return search(lambda value: Probe(value, keeps(value), "LossBounds", 1), RUNGS, guess, 4)


def remark(found):
    return Summary(Goal("rate", "bps", None, None), {}, None).remark(found)


def test_the_search_ends_within_one_per_cent_from_any_guess():
    draw = random.Random(1)
    for _ in range(200):
        need, guess = (10 ** draw.uniform(3.1, 11.9) for _ in range(2))
        found = find(lambda value: value >= need, guess)
        assert found.binding.value < need <= found.least.value <= 1.01 * found.binding.value
        assert not remark(found) and len(found.probes) <= 25


def test_a_good_guess_costs_few_probes():
    assert len(find(lambda value: value >= 1.02e6).probes) <= 7


def test_a_miss_above_the_answer_is_found_and_told():
    found = find(lambda value: value >= 1e6 and not 1.2e6 < value < 1.3e6)
    assert found.least.value == 1e6
    assert "not monotone" in remark(found) and "again at 1.25 Mbps" in remark(found)


def test_the_ends_of_the_ladder_are_told():
    assert "no rate will do" in remark(find(lambda value: False))
    assert "even at the least rate" in remark(find(lambda value: True))


@pytest.fixture
def size(tmp_path, monkeypatch, capsys):
    """Returns size.csv, or else the exit status; and all that was printed."""
    monkeypatch.chdir(tmp_path)

    def run(name, content, *words, draw=False):
        (tmp_path / name).write_text(content)
        with monkeypatch.context() as patch:
            if not draw:
                patch.setattr(figures, "draw", lambda *_: {})
            status = cli.main(["size", "--out=out", name, *words])
        return status or pd.read_csv("out/size.csv", index_col="disc"), "".join(capsys.readouterr())
    return run


def test_a_burst_needs_what_drains_it_in_time_even_of_a_disc_that_drops_the_late(size, tmp_path):
    table, said = size("t.csv", BURST, "--disc", "fifo", "proportional", "--set",
                       "DelayBounds=9.9ms,-", "DelayRatios=100", draw=True)
    need = 80_000 / 0.0099
    assert list(table.index) == ["fifo", "proportional", "floor"]
    assert 0.998 * need <= table.loc["floor", "least_rate_bps"] <= need
    assert need <= table.loc["fifo", "least_rate_bps"] <= 1.01 * need and "8.1 Mbps" in said
    assert table.loc["proportional", "least_rate_bps"] >= need
    assert list(table["guarantee"][:2]) == ["DelayBounds", "LossBounds"]
    assert list(table["class"]) == [1, 1, 1]
    margins = pd.read_csv("out/probes.csv").query("disc == 'fifo' and kept == 1")
    assert list(margins["margin"]) == pytest.approx(list(1 - need / margins["rate_bps"]), abs=1e-4)
    assert 'src="margins.png"' in (tmp_path / "out/index.html").read_text()


def test_priority_needs_less_than_a_fifo_and_no_disc_less_than_the_floor(size):
    trace = "time,size,class\n" + "0,1000,2\n" * 30 + "0,1000,1\n" * 2
    least = size("t.csv", trace, "--set=DelayBounds=9ms,1s", "--disc=fifo,jobs,priority"
                 )[0]["least_rate_bps"]
    assert least["priority"] == pytest.approx(2 * 8000 / 0.009, rel=0.01)
    assert least["fifo"] == pytest.approx(31 * 8000 / 0.009, rel=0.01)
    assert least.idxmin() == "floor" and least.notna().all()


def test_it_is_said_when_no_rate_will_do(size):
    table, said = size("t.csv", BURST, "--disc=fifo", "--set", "LossBounds=1%,-", "MaxSize=5p")
    assert math.isnan(table.loc["fifo", "least_rate_bps"]) and "fifo: no rate will do" in said
    assert table.loc["floor", "least_rate_bps"] == math.inf


def test_a_link_that_a_disc_refuses_is_too_small_and_no_error(size):
    table, said = size("t.csv", BURST, "--disc=jobs", "--set=RateBounds=2Mbps,1Mbps")
    assert table.loc["jobs", "least_rate_bps"] == 3e6 and "it refuses any less" in said
    assert table.loc["jobs", "guarantee"] == "RateBounds"


@pytest.mark.parametrize("stated, column, least", [("9p", "least_buffer_packets", 10),
                                                   ("1kB", "least_buffer_bytes", 10_000)])
def test_the_least_buffer_holds_the_burst_but_for_the_packet_on_the_wire(size, stated, column,
                                                                         least):
    table, _ = size("t.csv", BURST, "--buffer", "--link-rate=1Mbps", "--disc=fifo", "--set",
                    "LossBounds=1%,-", f"MaxSize={stated}")
    assert table[column].to_dict() == {"fifo": least}


def test_a_narrow_range_of_buffers_between_loss_and_lateness_is_found(size):
    # Of 101 packets, 25% may be lost, so 75 must wait. Each takes 8 ms, and 76 may wait.
    table, said = size("t.csv", "time,size,class\n" + "0,1000,1\n" * 101, "--buffer", "--disc=fifo",
                       "--link-rate=1Mbps", "--set", "LossBounds=25%", "DelayBounds=610ms")
    assert table.loc["fifo", "least_buffer_packets"] == 75 and "misses DelayBounds again" in said


def test_a_scenario_needs_the_rate_of_its_calls_in_every_run(size):
    scenario = ('duration = "4s"\nruns = 2\n[link]\nrate = "1Mbps"\n[service]\n'
                'DelayBounds = "50ms"\n[[flow]]\nkind = "voice"\nclass = 1\ncount = 3')
    table, said = size("s.toml", scenario, "--disc=fifo")
    assert "warning" not in said
    # 80.8 kbps each, less the 1.25% that may wait at the end.
    assert table["least_rate_bps"].to_dict() == {"fifo": pytest.approx(242_400 / 1.0125, rel=0.01)}


def test_an_answer_that_the_senders_windows_give_brings_a_warning(size):
    # The window fills the scenario's own link. A FIFO keeps the bound once it fills no longer.
    scenario = ('duration = "2s"\nruns = 1\n[link]\nrate = "1Mbps"\n[tcp]\nwindow_bytes = 9000\n'
                '[service]\nDelayBounds = "20ms"\n[[flow]]\nkind = "greedy-tcp"\nclass = 1')
    assert "hold the greedy flows to 1.8 Mbps" in size("s.toml", scenario, "--disc=fifo")[1]


@pytest.mark.parametrize("words, cause", [
    ("--set=DelayRatios=2", "none is stated"),
    ("--set=DelayBounds=1s,- --link-rate=1Mbps", "leave out --link-rate"),
    ("--set=DelayBounds=1s,- --buffer", "add --link-rate"),
    ("--set=DelayBounds=1s,- --set=Alpha=7 --disc=brd", "Alpha=7"),
    ("--set=DelayBounds=1s,- --set=Alpha=0.5 --disc=fifo", "none of these discs has")])
def test_an_error_names_its_cause_and_leaves_no_result(size, tmp_path, words, cause):
    status, said = size("t.csv", BURST, *words.split())
    assert status == 2 and cause in said.splitlines()[-1] and not list(tmp_path.glob("out/*"))
