"""Chooses the backend that a user names, or the best one that works."""

import os
from functools import partial
from typing import TYPE_CHECKING

from gpu_aco.backends.protocol import Backend, Probe
from gpu_aco.model import limits
from gpu_aco.model.errors import BackendError, InputError, NoCardError, notify, quoted

if TYPE_CHECKING:
    from gpu_aco.backends.cuda.backend import CudaBackend

NAMES = ("cuda", "native", "numpy")


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def choose(
    name: str = "auto", threads: int | None = None, device: int = 0, *, probe: Probe | None = None
) -> Backend:
    """The backend of that name, or for `auto` the first of native, cuda and numpy that works.

    A GPU must first give the CPU's answer to a small job, of the kind that `probe` names.
    """
    if threads is not None:
        limits.require("threads", threads, 1, limits.THREADS, whole=True)
    limits.require("device", device, 0, limits.THREADS, whole=True)
    threads = threads or cores()
    if name in NAMES:
        return _open(name, threads, device, probe)
    if name != "auto":
        raise InputError(f"backend must be auto, {', '.join(NAMES)}, not {quoted(name)}")
    causes = []
    for candidate in ("native", "cuda", "numpy"):
        try:
            backend = _open(candidate, threads, device, probe)
            break
        except NoCardError:
            continue  # nothing that the user could mend
        except BackendError as error:
            causes.append(str(error))
    if causes:
        notify(f"using the {backend.name} backend: {'; '.join(causes)}")
    return backend


def choose_shared(
    name: str, threads: int | None, device: int, probe: Probe | None, *, warm: bool = False
) -> Backend:
    """As `choose`, but under `auto` a GPU may later join the CPU's threads."""
    backend = choose(name, threads, device, probe=probe)
    if (name, backend.name) != ("auto", "native"):
        return backend
    from gpu_aco.backends.shared import SharedBackend

    return SharedBackend(backend.threads, partial(open_gpu_if_any, device, backend, probe), warm)


def choose_joint(name: str, threads: int | None, device: int, until: float) -> Backend:
    """As `choose`, but under `auto` a GPU may search beside the CPU until that moment."""
    backend = choose(name, threads, device)
    if (name, backend.name) != ("auto", "native"):
        return backend
    from gpu_aco.backends.joint_search import JointSearchBackend

    open_gpu = partial(open_gpu_if_any, device, backend, None)
    return JointSearchBackend(backend.threads, open_gpu, until)


def open_gpu_if_any(device: int, cpu: Backend, probe: Probe | None) -> "CudaBackend":
    """Asks the driver first, so that a machine with no card never pays for importing CuPy."""
    from gpu_aco.backends.cuda.failures import require_card

    require_card()
    return _open_gpu(device, cpu, probe)


def _open(name: str, threads: int, device: int, probe: Probe | None) -> Backend:
    if name == "native":
        from gpu_aco.backends.native.backend import NativeBackend

        return NativeBackend(threads)
    from gpu_aco.backends.numpy.backend import NumpyBackend

    if name == "numpy":
        return NumpyBackend()
    try:
        cpu = _open("native", threads, device, probe)
    except BackendError:
        cpu = NumpyBackend()
    return _open_gpu(device, cpu, probe)


def _open_gpu(device: int, cpu: Backend, probe: Probe | None) -> "CudaBackend":
    from gpu_aco.backends.cuda.backend import CudaBackend
    from gpu_aco.backends.probe import agree

    backend = CudaBackend(device, cpu)
    if not agree(backend, cpu, probe):
        raise BackendError(
            "the GPU's answer to a small job differs from the CPU's: please report it"
        )
    return backend
