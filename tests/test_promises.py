"""What worked with a release keeps working: names, arguments, flags, JSON keys and answers."""

import inspect
import json

import public_api
import pytest
from helpers import FIXTURES, answers

import gpu_aco

WRITTEN = FIXTURES / "files_0.2.0"


@pytest.fixture(params=["0.1.0", "0.2.0"])
def released(request):
    return json.loads((FIXTURES / f"api_{request.param}.json").read_text())


def test_names_and_arguments(released):
    now = public_api.names()
    assert released["names"].keys() <= now.keys()
    for name, before in released["names"].items():
        by_name = {parameter[0]: parameter for parameter in now[name]}
        for position, (parameter, kind, default) in enumerate(before):
            _, kind_now, default_now = by_name.pop(parameter)
            assert kind_now == kind, (name, parameter)
            assert default_now == default or not default, (name, parameter)
            assert kind == "KEYWORD_ONLY" or now[name][position][0] == parameter, (name, parameter)
        assert all(default for _, _, default in by_name.values()), f"{name} needs more arguments"


def test_flags(released):
    now = public_api.flags()
    for command, before in released["flags"].items():
        assert set(before) <= set(now[command]), command


def test_json_keys(released, tmp_path):
    now = public_api.json_keys(tmp_path)
    for document, before in released["keys"].items():
        assert set(before) <= set(now[document]), document


def test_every_method_gives_the_answers_of_the_first_release(native):
    assert answers(native) == json.loads((FIXTURES / "answers_0.1.0.json").read_text())


@pytest.mark.parametrize("name", ["project.json", "project.xlsx", "project"])
def test_a_project_that_the_second_release_wrote_opens_whole(name):
    assert gpu_aco.read(WRITTEN / name) == gpu_aco.generate(12, 4, rules="all")
    assert gpu_aco.read(WRITTEN / "paper.def") == gpu_aco.generate(8, 3)


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx", "sol"])
def test_a_plan_that_the_second_release_wrote_is_still_valid(kind):
    verdict = gpu_aco.validate(WRITTEN / "project.json", WRITTEN / f"plan.{kind}")
    assert (verdict.feasible, verdict.duration, verdict.cost) == (True, 131, 13259.625)
    assert len(gpu_aco.read(WRITTEN / "plan.xml").tasks) == 12


@pytest.mark.parametrize("name", gpu_aco.__all__)
def test_help_explains_every_parameter(name):
    thing = getattr(gpu_aco, name)
    members = [m for n, m in vars(thing).items() if not n.startswith("_") or n == "__call__"]
    for each in [thing, *(m for m in members if inspect.isfunction(m) or isinstance(m, property))]:
        text = inspect.getdoc(each)
        assert text, each
        wanted = [p[0] for p in public_api.parameters(each) if p[0] not in ("self", "reader")]
        assert [parameter for parameter in wanted if f"{parameter}:" not in text] == [], each
