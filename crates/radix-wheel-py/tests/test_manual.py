import importlib.metadata
import re
from pathlib import Path

import pytest

MANUAL = Path(__file__).parents[3] / "docs" / "python.md"


@pytest.mark.parametrize("section", ["SimPy", "Libraries built on SimPy", "Your own loop"])
def test_the_example_runs(section: str) -> None:
    text = MANUAL.read_text(encoding="utf-8")
    example = re.search(f"## {section}\n.*?```python\n(.*?)```", text, re.DOTALL)
    assert example
    exec(example[1], {})


def test_the_install_command_brings_simpy() -> None:
    extra = re.search(r'pip install "radix-wheel\[(\w+)\] @ ', MANUAL.read_text(encoding="utf-8"))
    assert extra
    needs = importlib.metadata.requires("radix-wheel") or []
    assert any(re.match(f"simpy.*extra == .{extra[1]}.", need) for need in needs)
