"""The real CuPy and the real NVRTC, as far as they go without a device."""

import ctypes
import inspect
import re
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from emulator.cupy_stand_in import DeviceArray, Kernel
from emulator.process import signatures

from gpu_aco.backends.cuda.drivers.colony_layout import Variant
from gpu_aco.backends.cuda.drivers.general_search import general_source
from gpu_aco.backends.cuda.drivers.paper_search import search_source
from gpu_aco.kernels.source import OPTIONS, cuda_source

PLAIN = Variant(
    hour_bytes=2, choice_bytes=1, in_shared=True, weighted=False, by_rank=False, priced=False
)
# Between them, these have every choice both ways.
SOURCES = {
    "plain": PLAIN.source,
    "full": replace(PLAIN, weighted=True, by_rank=True, priced=True).source,
    "large": replace(PLAIN, hour_bytes=4, choice_bytes=2, in_shared=False).source,
    "search": search_source(),
    "teams": general_source("NamedPeople<1, SPEEDS_AND_SHARES>", in_shared=False),
    "pools": general_source("CountedPeople<unsigned>", in_shared=True),
    "spread": cuda_source("copy_pheromone"),
    "draw": cuda_source("draw_ants"),
    "evaluate": cuda_source("evaluate"),
}


# The searches are slow to compile, so each is tried under one compiler.
SEARCHES = [(12, 86, "search"), (12, 86, "teams"), (13, 120, "pools")]
OTHERS = [name for name in SOURCES if name not in {each[2] for each in SEARCHES}]
TARGETS = SEARCHES + [(*target, name) for target in [(12, 86), (13, 120)] for name in OTHERS]
TARGETS += [(12, 60, "plain"), (13, 75, "plain"), (12, 90, "plain")]
MOST_SPILLED_BYTES = 4096  # registers are capped, so that a launch is one wave of blocks


@pytest.mark.parametrize(("version", "architecture", "name"), TARGETS)
def test_compiles_and_spills_little(version, architecture, name):
    flags = [*OPTIONS, "-ftz=true", f"-arch=sm_{architecture}", "--ptxas-options=-v"]
    print(log := compiled(version, SOURCES[name], flags))
    assert not re.search(r"\): warning(?! #177)", log)  # shared headers leave constants unused
    spills = re.findall(
        r"properties for (\w+)\n.*?(\d+) bytes spill stores, (\d+) bytes spill", log
    )
    assert sorted(kernel for kernel, *_ in spills) == sorted(signatures(SOURCES[name]))
    most = 0 if (name, architecture) == ("plain", 86) else MOST_SPILLED_BYTES
    assert max(int(stored) for _, stored, _ in spills) <= most


def compiled(version, source, flags):
    """NVRTC's log. It is called directly, since one CuPy knows only one version of it."""
    paths = [
        p for entry in sys.path for p in Path(entry).glob(f"nvidia/*/lib/libnvrtc.so.{version}")
    ]
    if not paths:
        pytest.skip(f"needs NVRTC {version} from PyPI, on Linux")
    for builtins in paths[0].parent.glob("libnvrtc-builtins.so.*"):
        ctypes.CDLL(builtins)
    nvrtc, program, size = ctypes.CDLL(paths[0]), ctypes.c_void_p(), ctypes.c_size_t()
    nvrtc.nvrtcCreateProgram(ctypes.byref(program), source.encode(), b"gpu_aco.cu", 0, None, None)
    options = (ctypes.c_char_p * len(flags))(*map(str.encode, flags))
    failed = nvrtc.nvrtcCompileProgram(program, len(flags), options)
    nvrtc.nvrtcGetProgramLogSize(program, ctypes.byref(size))
    nvrtc.nvrtcGetProgramLog(program, log := ctypes.create_string_buffer(size.value))
    assert not failed, log.value.decode()
    return log.value.decode()


def parameters(function):
    """Compiled functions show theirs only in the docstring."""
    try:
        return [name for name in inspect.signature(function).parameters if name != "self"]
    except ValueError:
        return documented(function)


def documented(function):
    line = [line for line in function.__doc__.splitlines()[:3] if re.match(r"[\w.]+\(.*\)", line)][
        -1
    ]
    names = re.findall(r"(\w+)(?:=[^,]*)?(?:,|$)", line[line.index("(") + 1 : line.rindex(")")])
    return [name for name in names if name != "self"]


def test_the_stand_ins_calls_exist_in_cupy(emulate):
    cupy = pytest.importorskip("cupy", reason="needs CuPy, though no GPU")
    ours = emulate()
    runtime = [
        (call, getattr(cupy.cuda.runtime, name)) for name, call in vars(ours.cuda.runtime).items()
    ]
    for stand_in, real in [
        (ours.zeros, cupy.zeros),
        (ours.asarray, cupy.asarray),
        (ours.ascontiguousarray, cupy.ascontiguousarray),
        (ours.cuda.driver.ctxGetCurrent, cupy.cuda.driver.ctxGetCurrent),
        (ours.get_default_memory_pool, cupy.get_default_memory_pool),
        (ours.get_default_memory_pool().free_bytes, cupy.cuda.MemoryPool.free_bytes),
        (ours.cuda.Device, cupy.cuda.Device),
        (ours.cuda.Stream, cupy.cuda.Stream),
        (ours.cuda.Event, cupy.cuda.Event),
        (ours.cuda.get_elapsed_time, cupy.cuda.get_elapsed_time),
        (ours.cuda.get_current_stream, cupy.cuda.get_current_stream),
        (DeviceArray.get, cupy.ndarray.get),
        *runtime,
    ]:
        assert parameters(stand_in) == parameters(real)[: len(parameters(stand_in))], real
    assert set(parameters(ours.RawModule)) <= set(documented(cupy.RawModule))
    assert documented(cupy.RawModule.get_function) == ["name"]
    assert parameters(Kernel.__call__) == documented(cupy.RawKernel.__call__)
    assert issubclass(cupy.cuda.memory.OutOfMemoryError, MemoryError)
    assert {"attributes", "use", "synchronize"} <= set(dir(cupy.cuda.Device))
    assert {"record", "synchronize"} <= set(dir(cupy.cuda.Event))
    assert {"__enter__", "synchronize"} <= set(dir(cupy.cuda.Stream))
    assert hasattr(cupy.RawKernel, "max_dynamic_shared_size_bytes")
    assert hasattr(cupy.ndarray, "data") and hasattr(cupy.cuda.MemoryPointer, "ptr")
    for attribute in ours.cuda.Device().attributes:
        assert hasattr(cupy.cuda.runtime, f"cudaDevAttr{attribute}")
