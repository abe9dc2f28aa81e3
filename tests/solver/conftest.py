import pytest

from gpu_aco.solver.search.one_goal import GoalSearch


@pytest.fixture
def no_search(monkeypatch):
    """Leaves the exact solver alone with a priority rule's plan."""
    for step in ("prepare", "search", "polish"):
        monkeypatch.setattr(GoalSearch, step, lambda *_, **__: None)
