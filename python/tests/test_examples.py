import re
import subprocess
import sys
from pathlib import Path

import pytest

PYTHON = Path(__file__).parent.parent


@pytest.mark.parametrize(
    "example", sorted((PYTHON / "examples").glob("*.py")), ids=lambda path: path.stem
)
def test_an_example_runs_and_draws(example, tmp_path):
    done = subprocess.run(
        [sys.executable, example], check=True, cwd=tmp_path, stdout=subprocess.PIPE, text=True
    )
    assert "hypervolume" in done.stdout
    assert (tmp_path / f"{example.stem}.png").stat().st_size > 10_000


@pytest.mark.parametrize("readme", [PYTHON / "README.md", PYTHON.parent / "README.md"])
def test_the_readmes_examples_run(readme):
    blocks = re.findall(r"```python\n(.*?)```", readme.read_text(), re.DOTALL)
    assert blocks
    for block in blocks:
        exec(block, {})


def test_the_benchmark_runs():
    command = [sys.executable, PYTHON / "benches" / "peers.py", "--offers", "300", "--rounds", "1"]
    assert (
        "moarchiving"
        in subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    )
