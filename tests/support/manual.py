"""The commands and files that the manual shows, as fenced blocks: ```sh TAG, or ```yaml FILE."""
import re
import textwrap

from deployments import ENVIRONMENT
from harness import ROOT, run


def blocks(page):
    """(language, tag, text) of each fenced block."""
    found = re.findall(r"^ *```(\w+) ?(\S*)\n(.*?)^ *```", (ROOT / page).read_text(encoding="utf-8"), re.S | re.M)
    return [(language, tag, textwrap.dedent(text)) for language, tag, text in found]


def commands(page, tag, wanted="sh"):
    found = [text for language, found_tag, text in blocks(page) if (language, found_tag) == (wanted, tag)]
    assert found, f"{page} has no commands tagged {tag}"
    return "".join(found)


def shell(script, directory, **options):
    return run("bash", "-euo", "pipefail", "-c", script, cwd=directory, **{"env": ENVIRONMENT, **options})


def follow(page, directory):
    """Saves the page's files and runs its untagged commands, in order."""
    for language, tag, text in blocks(page):
        if language == "sh" and not tag:
            shell(text, directory)
        elif "." in tag:
            (directory / tag).write_text(text, encoding="utf-8")
