"""The manual's `qgis_process` commands."""

import shlex

import pytest
from manual import PAGES, ROOT, examples

COMMANDS = {page.name: [code for _, code in examples(page) if code.startswith("qgis_process")] for page in PAGES}


@pytest.mark.parametrize("page", [name for name, commands in COMMANDS.items() if commands])
def test_the_commands_run(page, qgis_process):
    for command in COMMANDS[page]:
        done = qgis_process(*(word.replace("=examples/", f"={ROOT}/examples/") for word in shlex.split(command)[1:]))
        assert done.returncode == 0, (command, done.stderr)
