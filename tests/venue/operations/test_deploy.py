"""The files in deploy/ and the page of settings keep step with the program."""

import re

from django.core.management import get_commands

from tests.support import ROOT


def variables(*patterns):
    paths = [path for pattern in patterns for path in ROOT.glob(pattern) if path.is_file()]
    return {name for path in paths for name in re.findall(r"\bDOSEN_[A-Z_]*[A-Z]\b", path.read_text())}


def test_every_variable_is_documented_and_none_is_made_up():
    read = variables("venue/**/*.py", "ingest/**/*.py", "tracking/**/*.py")
    assert variables("docs/admin/settings.md") == read
    assert variables("deploy/**/*") <= read


def test_the_units_and_containers_run_commands_that_exist():
    text = "\n".join(path.read_text() for path in ROOT.glob("deploy/**/*") if path.is_file())
    commands = set(re.findall(r'(?:ExecStart=\S+/dosen |command: \[(?=\w+\])|^CMD \[")(\w+)', text, re.MULTILINE))
    assert commands == {"serve", "worker", "ingest", "backup"}
    assert commands <= get_commands().keys()
