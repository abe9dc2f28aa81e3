"""Converts the files of other planning tools to Project XML, with the MPXJ library."""

from importlib import import_module
from pathlib import Path
from typing import Any

from gpu_aco.formats.project_xml.nodes import Node, parse
from gpu_aco.formats.text import read_bytes, read_text
from gpu_aco.model.errors import InputError

# Its logger would otherwise complain on standard output that nothing listens to it.
_QUIET = "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory"
_NO_SIGNALS = "-Xrs"  # or Java takes SIGTERM, and shuts down under a running Python
_OWN_XML = "or save it as Microsoft Project XML"


# Elements that we add, for what Project XML has no place for.
ACTIVITY_ID, FURTHER_PROJECT = "ActivityID", "FurtherProject"


def converted_root(path: Path, encoding: str | None) -> Node:
    """Of the file's first project."""
    java = started_java(path)
    converted = java.JClass("java.io.ByteArrayOutputStream")()
    try:
        if not (projects := [each for each in _projects_in(path, encoding, java) if each]):
            raise InputError(f"{path}: MPXJ does not know this kind of file")
        java.JClass("org.mpxj.mspdi.MSPDIWriter")().write(projects[0], converted)
    except java.JException as error:
        cause = " ".join(str(error.getMessage()).split())
        raise InputError(f"{path}: MPXJ cannot read it: {cause:.200}") from None
    root = parse(bytes(converted.toByteArray()), path, with_lines=False)
    activities = {str(task.getUniqueID()): task.getActivityID() for task in projects[0].getTasks()}
    for node in root.all("Tasks", "Task"):
        if activity := activities.get(node.text("UID")):
            node.children[ACTIVITY_ID] = [Node(ACTIVITY_ID, node.origin, str(activity))]
    if further := [Node(FURTHER_PROJECT, root.origin, _name_of(each)) for each in projects[1:]]:
        root.children[FURTHER_PROJECT] = further
    return root


def _projects_in(path: Path, encoding: str | None, java: Any) -> list[Any]:
    """An XER file does not say its code page, so it is decoded like our other text."""
    data, reader = read_bytes(path), java.JClass("org.mpxj.reader.UniversalProjectReader")()
    if path.suffix.lower() == ".xer":
        data = read_text(path, encoding, long_lines=True).encode()
        if data.startswith(b"ERMHDR"):
            reader = java.JClass("org.mpxj.primavera.PrimaveraXERFileReader")()
            reader.setCharset(java.JClass("java.nio.charset.StandardCharsets").UTF_8)
    projects = list(reader.readAll(java.JClass("java.io.ByteArrayInputStream")(data)) or ())
    return sorted(
        projects, key=lambda each: not (each and each.getProjectProperties().getExportFlag())
    )


def _name_of(project: Any) -> str:
    facts = project.getProjectProperties()
    return str(facts.getName() or facts.getProjectTitle() or facts.getProjectID())


def started_java(path: Path) -> Any:
    """The module jpype, with a virtual machine that has MPXJ."""
    try:
        java, _ = import_module("jpype"), import_module("mpxj")
    except ImportError:
        remedy = f'in a clone of gpu-aco, pip install ".[mpxj]"; {_OWN_XML}'
        raise InputError(f"{path}: this kind of file needs the mpxj extra: {remedy}") from None
    try:
        if not java.isJVMStarted():
            java.startJVM(_QUIET, _NO_SIGNALS, "-Djava.awt.headless=true", interrupt=False)
    except (OSError, ValueError, RuntimeError):
        raise InputError(
            f"{path}: MPXJ needs Java: install it, or set JAVA_HOME, {_OWN_XML}"
        ) from None
    return java
