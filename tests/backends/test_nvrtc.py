"""The real CuPy and the real NVRTC, as far as they go without a device."""

import inspect
import re

import pytest
from emulator.cupy_stand_in import DeviceArray, Kernel, StandIn
from emulator.process import signatures

from gpu_aco.kernels.source import OPTIONS, cuda_source

cupy = pytest.importorskip("cupy", reason="needs CuPy, though no GPU")


@pytest.mark.parametrize("architecture", [60, 75, 80, 89, 90, 120])
def test_compiles_without_spills(architecture):
    nvrtc = cupy.cuda.nvrtc
    if architecture not in nvrtc.getSupportedArchs():
        pytest.skip(f"this NVRTC does not know sm_{architecture}")
    program = nvrtc.createProgram(cuda_source(), "gpu_aco.cu", (), ())
    flags = ["-ftz=true", f"-arch=sm_{architecture}", "--ptxas-options=-v"]
    try:
        nvrtc.compileProgram(program, [*OPTIONS, *flags])
    finally:
        print(log := nvrtc.getProgramLog(program))
    assert nvrtc.getCUBIN(program)
    assert not re.search(r"\): warning", log)
    spills = re.findall(
        r"properties for (\w+)\n.*?(\d+) bytes spill stores, (\d+) bytes spill", log
    )
    assert sorted(spills) == sorted((name, "0", "0") for name in signatures(cuda_source()))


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


def test_the_stand_ins_calls_exist_in_cupy(tmp_path):
    ours = StandIn(tmp_path)
    runtime = [
        (call, getattr(cupy.cuda.runtime, name)) for name, call in vars(ours.cuda.runtime).items()
    ]
    for stand_in, real in [
        (ours.zeros, cupy.zeros),
        (ours.asarray, cupy.asarray),
        (ours.get_default_memory_pool, cupy.get_default_memory_pool),
        (ours.get_default_memory_pool().free_bytes, cupy.cuda.MemoryPool.free_bytes),
        (ours.cuda.Device, cupy.cuda.Device),
        (DeviceArray.get, cupy.ndarray.get),
        *runtime,
    ]:
        assert parameters(stand_in) == parameters(real)[: len(parameters(stand_in))], real
    assert set(parameters(ours.RawModule)) <= set(documented(cupy.RawModule))
    assert documented(cupy.RawModule.get_function) == ["name"]
    assert parameters(Kernel.__call__) == documented(cupy.RawKernel.__call__)
    assert issubclass(cupy.cuda.memory.OutOfMemoryError, MemoryError)
    assert {"attributes", "__enter__", "__exit__"} <= set(dir(cupy.cuda.Device))
    assert hasattr(cupy.ndarray, "data") and hasattr(cupy.cuda.MemoryPointer, "ptr")
    for attribute in ours.cuda.Device().attributes:
        assert hasattr(cupy.cuda.runtime, f"cudaDevAttr{attribute}")
