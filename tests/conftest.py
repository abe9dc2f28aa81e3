import os
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from emulator.cupy_stand_in import StandIn
from hypothesis import HealthCheck, settings

from gpu_aco import BackendError, Project, Resource, Task
from gpu_aco.backends.choice import choose
from gpu_aco.backends.cuda.device import device_names

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# A background job inherits an ignored Ctrl-C, and some tests press it.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def native():
    try:
        return choose("native")
    except BackendError as error:
        pytest.skip(str(error))


@pytest.fixture
def emulate(monkeypatch, tmp_path_factory):
    """Puts a stand-in for CuPy in place, given its options, and returns it."""
    if sys.platform != "linux" or not shutil.which("g++"):
        pytest.skip("the CUDA emulator needs Linux and g++")
    folder, made = tmp_path_factory.getbasetemp(), []
    if "PYTEST_XDIST_WORKER" in os.environ:
        folder = folder.parent  # the workers share their builds

    # The real CuPy leaves lazy modules behind, which could not load beside a stand-in.
    for name in [name for name in sys.modules if name.startswith("cupyx")]:
        getattr(sys.modules[name], "__file__", None)

    def install(**options):
        made.append(StandIn(folder, **options))
        monkeypatch.setitem(sys.modules, "cupy", made[-1])
        return made[-1]

    yield install
    for thread in threading.enumerate():  # nobody else waits for a card under `auto`
        if thread.name == "optional worker":
            thread.join()
    for cupy in made:
        cupy.process.close()


@pytest.fixture(params=["emulator", pytest.param("device", marks=pytest.mark.gpu)])
def cuda(request):
    if request.param == "emulator":
        request.getfixturevalue("emulate")(order="shuffled")
        return choose("cuda")
    try:
        device_names()
    except BackendError as error:
        pytest.skip(f"needs a GPU: {error}")
    return choose("cuda")


@pytest.fixture(params=["numpy", "native"])
def backend(request):
    return choose("numpy") if request.param == "numpy" else request.getfixturevalue("native")


@pytest.fixture
def small():
    """Ann (10 an hour) can do a, b and c; Bob (30) can do b, c and d. c follows a; d follows b.

    The tasks take 14 hours. The cheapest plan gives Ann a, b and c: 9 hours, and 9 × 10 + 5 × 30
    = 240. The shortest gives Bob b and d: 7 hours, and 7 × 10 + 7 × 30 = 280.
    """
    tasks = [
        Task("a", 4, {"design": 1}),
        Task("b", 2, {"code": 1}),
        Task("c", 3, {"code": 0}, ["a"]),
        Task("d", 5, {"code": 2}, ["b"]),
    ]
    staff = [Resource("Ann", 10, {"design": 1, "code": 1}), Resource("Bob", 30, {"code": 2})]
    return Project(tasks, staff, "small")


@pytest.fixture(scope="session")
def shared():
    """Other people's instances and files, which the project does not ship."""
    folder = Path(os.environ.get("GPU_ACO_SHARED", Path(__file__).parents[2] / "shared"))
    if not (folder / "imopse").is_dir():
        pytest.skip("the official instances are not at hand")
    return folder


@pytest.fixture
def cli(tmp_path):
    """Runs the command in a process of its own, and checks its exit code."""

    def run(*words, code=0, env=None, **options):
        done = subprocess.run(
            [sys.executable, "-m", "gpu_aco", *map(str, words)],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"COLUMNS": "80", "PYTHONIOENCODING": "utf-8"} | (env or {}),
            timeout=300,
            **options,
        )
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == code, done.stderr
        return done

    return run
