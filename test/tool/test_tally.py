# SPDX-License-Identifier: GPL-2.0-only
"""Origins, controls and --as-printed, on fake examples."""


def test_origins_are_counted_apart(lab, capsys):
    lab.add("one", "origin='paper'", "report.claim('ours', 'S', 2, at_most(1), origin='project')")
    lab.reproduce()
    assert [claim["origin"] for claim in lab.claims().values()] == ["project", "paper"]
    assert ("(the papers' claims: 1 pass, 0 known-gap, 0 fail; "
            "the project's own: 0 pass, 0 known-gap, 1 fail)") in capsys.readouterr().out


def test_a_claim_that_holds_under_its_control_is_a_failure(lab):
    lab.add("good")
    lab.add("idle", more="report.claim('always', 'S', 0, at_most(1))")
    assert lab.reproduce("good", "--controls") == 0
    assert lab.reproduce("idle") == 0
    assert lab.reproduce("idle", "--controls") == 1
    assert {name: claim["under_control"]["fails"] for name, claim in lab.claims().items()} == {
        "idle.always": False, "idle.loss": True}


def test_a_control_reruns_only_its_variants_and_only_once(lab):
    lab.add("one", lab.counting() + """, variants=[Variant('a'), Variant('b', {'x': 1})],
            controls=[Control('mine', {'disc': 'fifo'}, ['a']),
                      Control('fifo', {'disc': 'fifo'}, ['a']), Control('unused', {'y': 1})]""",
            "report.claim('too', 'S', windows['loss_fraction'], under(0.3), control='mine')")
    assert lab.reproduce() == 0 and lab.starts() == 2
    assert lab.reproduce("--controls") == 0 and lab.starts() == 3
    assert lab.reproduce("--controls") == 0 and lab.starts() == 3


def test_runs_are_not_reused_once_the_program_or_their_files_have_changed(lab):
    lab.add("one", lab.counting())
    lab.reproduce()
    (lab.out / "one/default/run-1/windows.csv").write_text("edited")
    assert lab.reproduce("--reuse") == 0 and lab.starts() == 2
    with (lab.folder / "bin/fake").open("a") as program:
        program.write("# changed\n")
    assert lab.reproduce("--reuse") == 0 and lab.starts() == 3


def test_nor_once_a_file_that_an_option_names_or_ns3_s_defaults_have(lab, monkeypatch):
    trace = lab.folder / "trace.csv"
    lab.add("one", lab.counting() + f", variants=[Variant('a', {{'trace': '{trace}'}})]")
    for content, starts in (("one", 1), ("one", 1), ("another", 2)):
        trace.write_text(content)
        assert lab.reproduce("--reuse") == 0 and lab.starts() == starts
    monkeypatch.setenv("NS_ATTRIBUTE_DEFAULT", "ns3::BrdQueueDisc::Alpha=0.5")
    assert lab.reproduce("--reuse") == 0 and lab.starts() == 3


def test_as_printed_reports_findings_and_leaves_out_the_project_s_experiments(lab):
    lab.add("ours", "origin='project'")
    lab.add("one", "variants=[Variant('a'), Variant('rival', {'x': 1}, baseline=True)]",
            "report.claim('rule', 'S', results.as_printed, at_most(0), as_printed='a cause')")
    assert lab.reproduce("--as-printed") == 0
    assert {name: (claim["status"], claim["finding"]) for name, claim in lab.claims().items()} == {
        "one.rule": ("finding", "a cause"), "one.loss": ("pass", None)}
    assert "--set=AsPrinted=true" in (lab.out / "one/rival/run-1/output.txt").read_text()
