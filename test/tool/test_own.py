# SPDX-License-Identifier: GPL-2.0-only
"""A user's own experiment, program and disc in `reproduce`."""

import shutil

import pytest

PROGRAM = r"""
#include "ns3/data-rate.h"
#include <filesystem>
#include <fstream>

int main(int argc, char* argv[])
{
    const std::filesystem::path out = std::string(argv[argc - 1]).substr(6);
    std::filesystem::create_directories(out);
    std::ofstream(out / "windows.csv")
        << "loss_fraction\n" << ns3::DataRate("1kbps").GetBitRate() / 8000.0 << "\n";
}
"""


@pytest.fixture
def study(lab, monkeypatch):
    """my_study.py, in a folder of its own."""
    lab.add("my-study", "runs=1", program="")
    folder = lab.folder / "my folder"
    folder.mkdir()
    monkeypatch.chdir(folder)
    return (lab.experiments / "my_study.py").rename(folder / "my_study.py")


def test_a_program_beside_the_experiment_is_compiled_against_ns3(lab, study, build, monkeypatch):
    monkeypatch.setenv("PER_HOP_QOS_BUILD", str(build))
    study.with_name("my-study.cc").write_text(PROGRAM)
    assert lab.reproduce("./my_study.py") == 0
    assert lab.claims()["my-study.loss"]["measured"] == 0.125


def test_an_experiment_may_run_an_executable_beside_it_or_an_example(lab, study, capsys):
    assert lab.reproduce("my_study.py") == 2 and "no my-study.cc" in capsys.readouterr().err
    shutil.copy(lab.folder / "bin/fake", "my-study")
    assert lab.reproduce("my_study.py") == 0
    study.with_name("name_of_mine.py").write_text("NAME = 'fake'")
    study.write_text("import name_of_mine\n" + study.read_text().replace("''", "name_of_mine.NAME"))
    assert lab.reproduce("my_study.py") == 0
    assert b'"name": "fake"' in lab.files()["my-study/manifest.json"]


@pytest.mark.parametrize("code, cause", [("\n1 / 0", 'my_study.py", line 2'), ("(", "SyntaxError"),
                                         ("", "must set EXPERIMENT")])
def test_a_faulty_file_is_an_error_that_says_where(lab, study, capsys, code, cause):
    study.write_text(code)
    assert lab.reproduce("my_study.py") == 2 and cause in capsys.readouterr().err


def test_two_variants_of_one_name_are_refused_as_they_would_share_a_folder(lab, capsys):
    lab.add("one", "variants=[Variant('a'), Variant('a', {'disc': 'fifo'})]")
    assert lab.reproduce() == 2 and "two variants are named a" in capsys.readouterr().err


def test_with_another_disc_equal_variants_run_once_and_all_text_names_it(lab):
    lab.add("one", lab.counting() + ", variants=[Variant(n, {'disc': n}) for n in 'abc']",
            "report.note(str(results.titles({'a': 'JoBS'})['a']) + ' ran')")
    assert lab.reproduce("--disc=mine") == 0 and lab.starts() == 1
    assert lab.claims()["one.loss"]["statement"] == "Loss is low (run with mine)"
    assert "A title (run with mine)" in lab.page() and "mine ran" in lab.page()
    assert "one/c/run-1/windows.csv" in lab.files()


def test_also_adds_a_disc_beside_the_paper_s_and_decides_nothing(lab):
    lab.add("one", lab.counting() + ", variants=[Variant('a'), Variant('b', {'x': 1}, "
            "baseline=True)]", lab.DRAW)
    assert lab.reproduce("--also=fifo") == 0 and lab.starts() == 3
    claim = lab.claims()["one.loss"]
    assert claim["measured"] == 0.101
    assert claim["also"] == {"fifo": {"measured": 0.501, "status": "fail"}}
    assert 'src="one/also-fifo/loss.png"' in lab.page() and "one/also-fifo/loss.png" in lab.files()
