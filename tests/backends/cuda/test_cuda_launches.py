"""No launch may hold a card for long: their cycles, their waves, and work that goes to the CPU."""

from itertools import count
from types import SimpleNamespace

import pytest
from helpers import random_assignments, results, whole_study

from gpu_aco import BackendError, Notice, Project, Resource, Settings, Task, generate, run_study
from gpu_aco.backends.choice import choose
from gpu_aco.backends.cuda import evaluator, launches
from gpu_aco.backends.cuda.backend import CudaBackend
from gpu_aco.project.project import paper_problem_of
from gpu_aco.report.terminal import facts
from gpu_aco.study import self_check

NUMPY = choose("numpy")
MEDIUM = generate(20, 5, 25, 9)
ENDLESS = {"patience": 10**6}
TICK = 10_000_000


@pytest.fixture
def card(emulate):
    """Makes a card of so many hertz, whose launches take all the cycles that they are given.
    Returns it with the list of their seconds.
    """

    def make(hertz, **options):
        cupy, seconds = emulate(**{"tick": TICK} | options), []

        def on_launch(launch):
            if launch.kernel == "advance_colonies":
                seconds.append(-(-launch.blocks // 4) * launch.numbers[0] / hertz)
            elif launch.kernel == "improve_ants":
                seconds.append(launch.numbers[-1] / hertz)
            else:
                return 0
            return seconds[-1]

        cupy.on_launch = on_launch
        return cupy, seconds

    return make


def test_a_colony_pauses_when_its_cycles_are_up(card):
    cupy, _ = card(1.7e9)
    cases = [(MEDIUM, Settings(max_iterations=100, **ENDLESS), range(3))]
    assert results(CudaBackend(0, NUMPY), cases) == results(NUMPY, cases)
    assert len(cupy.launches) == 6 + 1  # 0.1 s is 17 ticks, or iterations; one was queued ahead


def test_slow_work_on_the_host_does_not_shrink_a_launch(card, monkeypatch):
    _, seconds = card(1.7e9)
    hours = count(step=3600)  # whenever the host looks at its clock, an hour has passed
    monkeypatch.setattr(launches, "time", SimpleNamespace(monotonic=lambda: next(hours)))
    results(CudaBackend(0, NUMPY), [(MEDIUM, Settings(max_iterations=100, **ENDLESS), range(3))])
    assert seconds == pytest.approx([0.1] * 7)


def test_the_next_launch_is_queued_before_the_host_waits(emulate):
    cupy, ahead = emulate(tick=TICK), []
    cupy.on_launch = lambda _: ahead.append(len(cupy.launches) - len(ahead) - 1)
    results(CudaBackend(0, NUMPY), [(MEDIUM, Settings(max_iterations=40, ants=160), range(90))])
    assert len(ahead) > 5 and set(ahead[:-1]) == {1}


def test_a_round_of_local_search_takes_several_launches(card, native):
    _, seconds = card(1.7e9)
    settings = Settings(method="hantco-ls", weight=0.9, max_iterations=2, max_evaluations=400)
    cases = [(generate(25, 5, 90), settings, range(2))]
    assert results(CudaBackend(0, NUMPY), cases) == results(native, cases)
    assert len(seconds) == 12 + 1  # 200 steps, 17 at a time, and one that was queued ahead


@pytest.mark.parametrize("method", ["aco", "hantco-ls"])
def test_launches_shrink_on_a_slow_card(card, method):
    _, seconds = card(0.2e9)
    settings = Settings(method=method, weight=0.9, ants=2, max_evaluations=120)
    results(CudaBackend(0, NUMPY), [(generate(25, 5, 90), settings, range(1))])
    assert seconds[:2] == pytest.approx([0.85] * 2)  # both were queued before either was timed
    assert seconds[2:] == pytest.approx([0.1] * len(seconds[2:])) and len(seconds) > 5


def test_waves_of_blocks_share_the_time(card):
    cupy, seconds = card(1.7e9)
    results(CudaBackend(0, NUMPY), [(MEDIUM, Settings(max_iterations=20, ants=160), range(8))])
    assert cupy.launches[0].blocks == 8
    assert max(seconds) == pytest.approx(0.1)


def test_a_time_limit_shortens_launches(card):
    _, seconds = card(1.7e9)
    results(CudaBackend(0, NUMPY), [(MEDIUM, Settings(time_limit=0.2, patience=3), range(1))])
    assert max(seconds) == pytest.approx(0.02)


def test_searches_are_launched_a_cardful_at_a_time(card, native):
    cupy, _ = card(1.7e9)
    cases = [(MEDIUM, Settings(method="hantco-ls", ants=600, max_evaluations=1200), range(1))]
    assert results(CudaBackend(0, NUMPY), cases) == results(native, cases)
    assert [each.blocks for each in cupy.launches if each.kernel == "improve_ants"][:2] == [16, 3]


@pytest.mark.parametrize(
    ("project", "settings"),
    [
        (generate(3000, 5), Settings(method="hantco-ls", max_evaluations=2)),
        (generate(300, 1000), Settings(method="aco", ants=4096, max_iterations=1)),
    ],
    ids=["search", "colony"],
)
def test_work_that_cannot_be_cut_small_goes_to_the_cpu(emulate, native, project, settings):
    cupy = emulate()
    with pytest.warns(Notice, match="too long, so it runs on the native backend"):
        study = run_study(project, settings, repeats=1, backend="cuda")
    assert whole_study(study) == whole_study(
        run_study(project, settings, repeats=1, backend="native")
    )
    assert len(cupy.launches) <= 2  # the probe's


def test_with_no_cpu_to_take_a_search_it_is_refused(emulate):
    emulate()
    with pytest.raises(BackendError, match="too long, and the native backend is missing"):
        results(CudaBackend(0, NUMPY), [(generate(3000, 5), Settings(method="hantco-ls"), [0])])


def test_evaluation_is_cut_into_launches(emulate, monkeypatch):
    cupy, problem = emulate(), paper_problem_of(MEDIUM)
    monkeypatch.setattr(evaluator, "LONGEST_PIECE", evaluator.accesses(problem) * 6 * 128)
    rows = random_assignments(problem, 300)
    found, expected = (
        b.evaluator(problem)(rows, starts=True) for b in (CudaBackend(0, NUMPY), NUMPY)
    )
    assert [part.tolist() for part in found[:3]] == [part.tolist() for part in expected[:3]]
    assert len(cupy.launches) == 3


def test_evaluation_of_a_huge_project_goes_to_the_cpu(emulate, native):
    cupy = emulate()
    problem = paper_problem_of(
        Project([Task(str(i), 1) for i in range(40_000)], [Resource("r", 2)])
    )
    with pytest.warns(Notice, match="evaluation of this size"):
        evaluate = CudaBackend(0, native).evaluator(problem)
    cupy.cuda.Device(0).use()
    assert evaluate(cupy.zeros((1, 40_000), "i2")).durations.get().tolist() == [40_000]
    assert not cupy.launches


def test_the_check_reports_how_busy_the_card_was(emulate, native, monkeypatch, capsys):
    cupy = emulate()
    cupy.on_launch = lambda _: 0.25
    # Each measurement takes two seconds by the host's clock.
    monkeypatch.setattr(self_check, "time", SimpleNamespace(perf_counter=count(step=2).__next__))
    monkeypatch.setattr(self_check, "digest", lambda *_: "same")
    monkeypatch.setattr(facts, "generate", lambda *_: generate(4, 2))
    cupy.tick = 1
    assert facts.show_check(0)
    said = "busy 25% of the time, and its pace was 1 times that of the native backend"
    assert said in capsys.readouterr().out  # one launch, and one that was queued behind it
