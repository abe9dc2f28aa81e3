"""Grids in TOML."""

import json

import pytest
from helpers import ROOT

from gpu_aco import InputError, Settings, write
from gpu_aco.study.config import read_config


def test_tables_are_added_and_flags_beat_the_file(cli, tmp_path, small):
    write(small, tmp_path / "plan/in/p.json")
    (tmp_path / "plan/grid.toml").write_text(
        'instances = ["in"]\nrepeats = 2\nmode = "cost"\nants = 5\n'
        '[[grid]]\nmethod = "aco"\npheromone-min = [0.1, 0.2]\n'
        '[[grid]]\nmethod = "tabu"\nweight = 0.25\n'
    )
    done = cli("run", "--config", "plan/grid.toml", "--ants", 3, "--json")
    summary = json.loads(done.stdout)["summary"]
    assert [(row["method"], row["mode"], row["variant"], row["runs"]) for row in summary] == [
        ("aco", "cost", "ants=3 pheromone_min=0.1", 2),
        ("aco", "cost", "ants=3 pheromone_min=0.2", 2),
        ("tabu", "w=0.25", "", 2),
    ]


def test_the_papers_grid():
    plan = read_config(ROOT / "examples/paper.toml", {})
    assert (plan.repeats, len(plan.settings)) == (10, 6 + 4 + 2 + 2 + 3)
    assert Settings(mode="cost", update="diff") in plan.settings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nants = 0", "line 2: ants must be"),
        ("ants = 2\ncolour = 1", "line 2: unknown parameter 'colour'"),
        ('[[grid]]\nmode = "cost"\n[[grid]]\nmode = "fast"', "line 4: mode must be"),
        ("alpha = nan", "line 1: alpha must be"),
        ("alpha = true", "line 1: alpha must be"),
        ("alpha = [[1]]", "line 1: alpha must be"),
        ("alpha = []", "line 1: alpha has no values"),
        ("repeats = 2.5", "line 1: repeats must be"),
        ("instances = [1]", "line 1: instances must be"),
        ("grid = 3", "line 1: grid must be"),
        ("grid = []", "line 1: grid must be"),
        ("ants = ", "not TOML.*line 1|not TOML.*end of document"),
        ("ants = 1\nAnts = 2", "line 1: ants is set twice"),
    ],
)
def test_faults_are_placed(tmp_path, text, message):
    (path := tmp_path / "grid.toml").write_text(text)
    with pytest.raises(InputError, match=rf"grid\.toml[:,] ({message})"):
        read_config(path, {})
