# SPDX-License-Identifier: GPL-2.0-only
"""The claims can tell a discipline from none."""

import json

import pytest

from per_hop_qos import cli
from per_hop_qos.reproduction.plan import select

SIMULATED = [name for name, experiment in select([]).items() if experiment.simulated]


@pytest.fixture(scope="module")
def claims(tmp_path_factory):
    """One command for all, so that every core is busy."""
    out = tmp_path_factory.mktemp("fifo")
    assert cli.main(["reproduce", "--quick", "--runs=1", "--disc=fifo", f"--out={out}"]) == 1
    return json.loads((out / "claims.json").read_text())


@pytest.mark.parametrize("name", SIMULATED)
def test_a_claim_fails_with_a_fifo_in_place_of_the_discipline(claims, name):
    own = [claim for claim in claims if claim["experiment"] == name]
    assert [claim["error"] for claim in own if claim["error"]] == []
    assert any(claim["status"] == "fail" for claim in own)
