"""Every script in tests/scripts, through the real command."""

import pytest

from tests.support import ROOT, stallverk


@pytest.mark.parametrize(
    "script", sorted(ROOT.glob("tests/scripts/*.script")), ids=lambda p: p.stem
)
def test_script_passes(script):
    result = stallverk("run", script)
    assert (result.returncode, result.stderr) == (0, "")
