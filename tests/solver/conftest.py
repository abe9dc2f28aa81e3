import pytest

from gpu_aco.solver.search.one_goal import GoalSearch
from gpu_aco.solver.search.relaxation import Relaxation


@pytest.fixture
def no_search(monkeypatch):
    """Leaves the exact solver alone with a priority rule's plan."""
    monkeypatch.setattr(Relaxation, "of", lambda _: None)
    for step in ("search", "polish"):
        monkeypatch.setattr(GoalSearch, step, lambda *_, **__: None)
