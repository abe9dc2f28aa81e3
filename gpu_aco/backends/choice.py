"""The choice among the backends."""

import os

from gpu_aco.backends.probe import Probe, agree
from gpu_aco.backends.protocol import Backend
from gpu_aco.model import limits
from gpu_aco.model.errors import BackendError, InputError, NoCardError, notify, quoted

NAMES = ("cuda", "native", "numpy")


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def choose(
    name: str = "auto",
    threads: int | None = None,
    device: int = 0,
    *,
    gpu_gains: bool = False,
    probe: Probe | None = None,
) -> Backend:
    """The backend of that name, or for `auto` the first that works.

    `auto` tries cuda before native only where the caller knows that the GPU gains. A GPU must
    first give the CPU's answer to a small job, of the kind that `probe` names.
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
    for candidate in ("cuda", "native", "numpy") if gpu_gains else ("native", "cuda", "numpy"):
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


def _open(name: str, threads: int, device: int, probe: Probe | None) -> Backend:
    if name == "native":
        from gpu_aco.backends.native.backend import NativeBackend

        return NativeBackend(threads)
    from gpu_aco.backends.numpy.backend import NumpyBackend

    if name == "numpy":
        return NumpyBackend()
    from gpu_aco.backends.cuda.backend import CudaBackend

    try:
        cpu = _open("native", threads, device, probe)
    except BackendError:
        cpu = NumpyBackend()
    backend = CudaBackend(device, cpu)
    if not agree(backend, cpu, probe):
        raise BackendError(
            "the GPU's answer to a small job differs from the CPU's: please report it"
        )
    return backend
