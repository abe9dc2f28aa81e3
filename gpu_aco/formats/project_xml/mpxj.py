"""Converts the files of other planning tools to Project XML, with the MPXJ library."""

from importlib import import_module
from pathlib import Path
from typing import Any

from gpu_aco.formats.project_xml.nodes import Node, parse
from gpu_aco.formats.text import read_bytes
from gpu_aco.model.errors import InputError

# Its logger would otherwise complain on standard output that nothing listens to it.
_QUIET = "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory"
_OWN_XML = "or save it as Microsoft Project XML"


def converted_root(path: Path) -> Node:
    data, java = read_bytes(path), started_java(path)
    converted = java.JClass("java.io.ByteArrayOutputStream")()
    try:
        reader = java.JClass("org.mpxj.reader.UniversalProjectReader")()
        project = reader.read(java.JClass("java.io.ByteArrayInputStream")(data))
        if project is None:
            raise InputError(f"{path}: MPXJ does not know this kind of file")
        java.JClass("org.mpxj.mspdi.MSPDIWriter")().write(project, converted)
    except java.JException as error:
        cause = " ".join(str(error.getMessage()).split())
        raise InputError(f"{path}: MPXJ cannot read it: {cause:.200}") from None
    return parse(bytes(converted.toByteArray()), path, with_lines=False)


def started_java(path: Path) -> Any:
    """The module jpype, with a virtual machine that has MPXJ."""
    try:
        java, _ = import_module("jpype"), import_module("mpxj")
    except ImportError:
        remedy = f'in a clone of gpu-aco, pip install ".[mpxj]"; {_OWN_XML}'
        raise InputError(f"{path}: this kind of file needs the mpxj extra: {remedy}") from None
    try:
        if not java.isJVMStarted():
            java.startJVM(_QUIET, "-Djava.awt.headless=true", interrupt=False)
    except (OSError, ValueError, RuntimeError):
        raise InputError(
            f"{path}: MPXJ needs Java: install it, or set JAVA_HOME, {_OWN_XML}"
        ) from None
    return java
