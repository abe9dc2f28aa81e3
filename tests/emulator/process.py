"""Builds the emulator from a CUDA source, and talks to it."""

import hashlib
import os
import re
import shutil
import struct
import subprocess
import tempfile
from itertools import count
from pathlib import Path

from gpu_aco.kernels.layout import structs

HERE = Path(__file__).parent
ORDERS = ["forward", "reverse", "shuffled", "parallel"]
ALLOCATE, FREE, WRITE, READ, LAUNCH = range(5)


class Crash(BaseException):
    """The emulator died. It is no Exception, so that the product cannot explain it away."""


def signatures(source):
    """Each kernel's parameter types."""
    kernels = re.findall(r'extern "C" __global__ void (\w+)\((.*?)\)', source, re.DOTALL)
    return {
        name: [p.strip().rsplit(" ", 1)[0] for p in found.split(",")] for name, found in kernels
    }


def build(source, sanitizer, folder):
    calls = [
        f"if (kernel == {index}) {name}({', '.join(map('({})values[{}]'.format, types, count()))});"
        for index, (name, types) in enumerate(signatures(source).items())
    ]
    offsets = [
        f"static_assert(offsetof({name}, {field}) == {offset});"
        for name, dtype in structs().items()
        for field, (_, offset) in dtype.fields.items()
    ]
    text = "\n".join(
        [source, *offsets, "void call(uint64_t kernel, const uint64_t* values) {", *calls, "}"]
    )
    program = folder / hashlib.sha256(f"{text} {sanitizer}".encode()).hexdigest()[:16]
    if not program.exists():
        flags = [f"-fsanitize={sanitizer}", "-fno-sanitize-recover=all", "-g1"] if sanitizer else []
        with tempfile.TemporaryDirectory(dir=folder) as work:
            Path(work, "kernels.inc").write_text(text)
            command = ["g++", "-std=c++17", "-O1", "-ffp-contract=off", "-pthread", *flags]
            subprocess.run(
                [*command, f"-I{work}", HERE / "server.cpp", "-o", f"{work}/a"], check=True
            )
            Path(work, "a").replace(program)
    return program


class Process:
    def __init__(self, program):
        # Older sanitizer runtimes cannot live with the address randomisation of newer kernels.
        fixed = ["setarch", "-R"] if shutil.which("setarch") else []
        if fixed and subprocess.run([*fixed, "true"], capture_output=True).returncode:
            fixed = []
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        options = {"TSAN_OPTIONS": "halt_on_error=1", "ASAN_OPTIONS": "detect_leaks=0"}
        self._child = subprocess.Popen(
            [*fixed, program],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | options,
        )

    def ask(self, *words, data=b"", answer=0):
        self._child.stdin.write(struct.pack("10Q", *words, *[0] * (10 - len(words))) + data)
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
