"""What worked with a release keeps working: names, arguments, flags, JSON keys and answers."""

import inspect
import json

import public_api
import pytest
from helpers import FIXTURES, answers

import gpu_aco

RELEASED = json.loads((FIXTURES / "api_0.1.0.json").read_text())


def test_names_and_arguments():
    now = public_api.names()
    assert RELEASED["names"].keys() <= now.keys()
    for name, before in RELEASED["names"].items():
        by_name = {parameter[0]: parameter for parameter in now[name]}
        for position, (parameter, kind, default) in enumerate(before):
            _, kind_now, default_now = by_name.pop(parameter)
            assert kind_now == kind, (name, parameter)
            assert default_now == default or not default, (name, parameter)
            assert kind == "KEYWORD_ONLY" or now[name][position][0] == parameter, (name, parameter)
        assert all(default for _, _, default in by_name.values()), f"{name} needs more arguments"


def test_flags():
    now = public_api.flags()
    for command, before in RELEASED["flags"].items():
        assert set(before) <= set(now[command]), command


def test_json_keys(tmp_path):
    now = public_api.json_keys(tmp_path)
    for document, before in RELEASED["keys"].items():
        assert set(before) <= set(now[document]), document


def test_every_method_gives_the_answers_of_the_first_release(native):
    assert answers(native) == json.loads((FIXTURES / "answers_0.1.0.json").read_text())


@pytest.mark.parametrize("name", gpu_aco.__all__)
def test_help_explains_every_parameter(name):
    thing = getattr(gpu_aco, name)
    members = [m for n, m in vars(thing).items() if not n.startswith("_") or n == "__call__"]
    for each in [thing, *(m for m in members if inspect.isfunction(m) or isinstance(m, property))]:
        text = inspect.getdoc(each)
        assert text, each
        wanted = [p[0] for p in public_api.parameters(each) if p[0] not in ("self", "reader")]
        assert [parameter for parameter in wanted if f"{parameter}:" not in text] == [], each
