"""Builds the emulator from a CUDA source, and talks to it."""

import hashlib
import os
import re
import shutil
import struct
import subprocess
import tempfile
import threading
from itertools import count
from pathlib import Path

from gpu_aco.kernels.layout import structs

HERE = Path(__file__).parent
ORDERS = ["forward", "reverse", "shuffled", "parallel"]
ALLOCATE, FREE, WRITE, READ, LOAD, LAUNCH = range(6)


class Crash(BaseException):
    """The emulator died. It is no Exception, so that the product cannot explain it away."""


def signatures(source):
    """Each kernel's parameter types."""
    kernels = re.findall(
        r'extern "C" __global__ void (?:__launch_bounds__\(.*?\)\s+)?(\w+)\((.*?)\)',
        source,
        re.DOTALL,
    )
    return {
        name: [p.strip().rsplit(" ", 1)[0] for p in found.split(",")] for name, found in kernels
    }


def build_server(sanitizer, folder):
    return _built(
        (HERE / "server.cpp").read_text(), ["-Wl,--no-as-needed", "-ldl"], sanitizer, folder
    )


def build_module(source, sanitizer, folder):
    """A library whose `launch` takes: kernel, blocks, threads, shared bytes, order, the clock's
    tick, and then the kernel's arguments.
    """
    cast = "({})words[{}]".format
    calls = [
        f"if (words[0] == {index}) {name}({', '.join(map(cast, types, count(6)))});"
        for index, (name, types) in enumerate(signatures(source).items())
    ]
    offsets = [
        f"static_assert(offsetof({name}, {field}) == {offset});"
        for name, dtype in structs().items()
        if f"sizeof({name}) ==" in source
        for field, (_, offset) in dtype.fields.items()
    ]
    launch = f"""extern "C" __attribute__((visibility("default")))
    void launch(const uint64_t* words) {{
      emulator::kernel = [&] {{ {" ".join(calls)} }};
      emulator::tick = words[5];
      emulator::launch(words[1], words[2], words[3], emulator::Order(words[4]));
    }}"""
    flags = ["-fPIC", "-fvisibility=hidden", "-fno-strict-aliasing"]
    flags.append("-U_FORTIFY_SOURCE")  # which refuses jumps between stacks
    device = (HERE / "device.hpp").read_text().replace("#pragma once", "")
    header = _built(device, [*flags, "-x", "c++-header"], sanitizer, folder, ".gch")
    flags += ["-shared", "-include", header.with_suffix("")]  # which g++ finds precompiled
    text = "\n".join([source, *offsets, launch]).replace("#pragma once", "")
    return _built(text, flags, sanitizer, folder)


def _built(text, flags, sanitizer, folder, suffix=""):
    program = folder / (hashlib.sha256(f"{text} {sanitizer}".encode()).hexdigest()[:16] + suffix)
    if not program.exists():
        command = ["g++", "-std=c++17", "-ffp-contract=off", "-pthread"]
        if sanitizer:
            command += [f"-fsanitize={sanitizer}", "-fno-sanitize-recover=all", "-g1"]
        command.append("-O0" if sanitizer else "-O1")  # sanitized code is slow to optimise
        with tempfile.TemporaryDirectory(dir=folder) as work:
            Path(work, "a.cpp").write_text(text)
            subprocess.run([*command, *flags, "a.cpp", "-o", "a"], check=True, cwd=work)
            Path(work, "a").replace(program)
    return program


class Process:
    def __init__(self, program):
        # Older sanitizer runtimes cannot live with the address randomisation of newer kernels.
        fixed = ["setarch", "-R"] if shutil.which("setarch") else []
        if fixed and subprocess.run([*fixed, "true"], capture_output=True).returncode:
            fixed = []
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._lock = threading.Lock()
        options = {"TSAN_OPTIONS": "halt_on_error=1", "ASAN_OPTIONS": "detect_leaks=0"}
        self._child = subprocess.Popen(
            [*fixed, program],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | options,
        )

    def ask(self, *words, data=b"", answer=0):
        with self._lock:
            self._child.stdin.write(struct.pack("12Q", *words, *[0] * (12 - len(words))) + data)
            self._child.stdin.flush()
            reply = self._child.stdout.read(answer)
        if len(reply) < answer:
            self._child.wait()
            self._log.seek(0)
            raise Crash(self._log.read().decode())
        return reply

    def close(self):
        self._child.kill()
        self._child.communicate()
        self._log.close()
