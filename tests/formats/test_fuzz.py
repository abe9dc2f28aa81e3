"""Damaged files give a result or a message that names the file, and nothing else."""

import os
import random

import pytest
from helpers import BENCHMARKS, CAFE, ROOT, random_project

from gpu_aco import Evaluator, InputError, read, solve, validate, write
from gpu_aco.study.config import read_config

pytestmark = pytest.mark.filterwarnings("ignore::gpu_aco.Notice")
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 200))
PROJECT = random_project(3, 6, 3)
PIECES = [
    *'",;:\t\n\r-.[]{}=\\\0 ',
    *["1e999", "nan", "-1", "9" * 30, "9" * 5000, "²", "٣", "0.5", "null", "NaN", "[[", "\ufeff"],
    *["\\ud800", "\\u0000", "%ff", "TaskID", "t1", "id", "\x1b", "\u2028", "true", "1e-999"],
]


def damaged(data, source):
    for _ in range(source.randint(1, 3)):
        at, other = (source.randrange(len(data) + 1) for _ in "12")
        piece = source.choice(
            [source.choice(PIECES).encode()] * 5 + [b"", source.randbytes(1), data[other:][:30]]
        )
        data = data[:at] + piece + data[at + source.choice([0, 0, 1, 1, 2, 9]) :]
    return data


def fuzz(path, use):
    clean, source, refused = path.read_bytes(), random.Random(0), 0
    rounds = ROUNDS // (8 if path.suffix == ".xlsx" else 1)
    for _ in range(rounds):
        path.write_bytes(damaged(clean, source))
        try:
            use()
        except InputError as error:
            assert str(path.parent) in str(error)
            refused += 1
    assert refused > rounds / 10


@pytest.mark.parametrize("name", ["p.def", "p.json", "p.xlsx", "tasks.csv", "resources.csv"])
def test_projects(tmp_path, name):
    write(PROJECT, target := tmp_path if name.endswith("csv") else tmp_path / name)
    fuzz(tmp_path / name, lambda: read(target))


@pytest.mark.parametrize("name", ["s.sol", "s.csv", "s.json", "s.xlsx"])
def test_schedules(tmp_path, name):
    evaluate = Evaluator(PROJECT, backend="numpy")
    write(evaluate.schedule(evaluate.capable.argmax(axis=1)), path := tmp_path / name)
    fuzz(path, lambda: validate(PROJECT, path))


@pytest.mark.parametrize("name", ["p.json", "tasks.csv", "resources.csv", "calendar.csv", "p.xml"])
def test_projects_with_all_rules(tmp_path, name):
    what = solve(CAFE, time_limit=0.05, exact=False) if name == "p.xml" else read(CAFE)
    write(what, target := tmp_path if name.endswith("csv") else tmp_path / name)
    fuzz(tmp_path / name, lambda: read(target))


@pytest.mark.parametrize("name", [*BENCHMARKS, "p.fjs"])
def test_benchmark_formats(tmp_path, name):
    (tmp_path / name).write_text(BENCHMARKS.get(name, "2 2 1.33\n2 2 1 3 2 5 1 2 2\n1 1 1 4\n"))
    fuzz(tmp_path / name, lambda: read(tmp_path / name))


def test_grids(tmp_path):
    (path := tmp_path / "grid.toml").write_bytes((ROOT / "examples/paper.toml").read_bytes())
    fuzz(path, lambda: read_config(path, {}))
