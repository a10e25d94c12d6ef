import re
from pathlib import Path

import pytest

MANUAL = Path(__file__).parents[3] / "docs" / "python.md"


@pytest.mark.parametrize("section", ["SimPy", "Your own loop"])
def test_the_example_runs(section: str) -> None:
    text = MANUAL.read_text(encoding="utf-8")
    example = re.search(f"## {section}\n.*?```python\n(.*?)```", text, re.DOTALL)
    assert example
    exec(example[1], {})
