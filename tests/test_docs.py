"""The manual's examples run, its output is real, and its links and lists are whole.

A page's blocks run in order in one folder: `sh` and `console` by line, and `python` as one script,
which runs before the next command and at the end.
A block under `<!-- file: NAME -->` is saved there. `bash` blocks need more than this package.
"""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
from helpers import DATA, ROOT

import gpu_aco
from gpu_aco.methods.settings import PARAMETERS

PAGES = [*sorted(ROOT.glob("*.md")), DATA / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"(?ms)^(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)^```")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def has_examples(page):
    return re.search(r"(?m)^```(sh|console|python)$", page.read_text("utf-8"))


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=name_of)
def test_examples(page, cli, tmp_path, native):
    for folder in ("data", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)

    def run(line):
        program, *words = shlex.split(line)
        assert program == "gpu-aco"
        globbed = [sorted(tmp_path.glob(word)) if "*" in word else [word] for word in words]
        return cli(*(w for group in globbed for w in group), env={"CUDA_VISIBLE_DEVICES": ""})

    def run_script():
        nonlocal script
        if script:
            (tmp_path / "example.py").write_text(script, "utf-8")
            subprocess.run([sys.executable, "example.py"], cwd=tmp_path, check=True, timeout=300)
        script = ""

    script = ""
    for name, language, text in BLOCK.findall(page.read_text("utf-8")):
        lines = text.splitlines()
        if name:
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        elif language == "python":
            script += text
        elif language == "sh":
            run_script()
            list(map(run, lines))
        elif language == "console":
            output = [line.rstrip() for line in run(lines[0][2:]).stdout.splitlines()]
            assert set(lines[1:]) - {"..."} <= set(output)
    run_script()


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (path or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def test_every_public_name_and_parameter_is_described():
    api, methods = ((ROOT / f"docs/{name}.md").read_text("utf-8") for name in ("api", "methods"))
    assert [name for name in gpu_aco.__all__ if not re.search(rf"\b{name}\b", api)] == []
    missing = {name for name in PARAMETERS if f"`--{name.replace('_', '-')}`" not in methods}
    assert missing == {"mode", "weight", "seed"}  # which the commands' page has
