"""Help and a search do not wait for the libraries that only the writers need."""

import subprocess
import sys

import pytest

HELP = "from overhaul.cli.app import main; main(['--help'])"
SEARCH = "import overhaul; overhaul.optimize, overhaul.load, overhaul.load_front; import overhaul.optimizer.search"


@pytest.mark.parametrize("code", [HELP, SEARCH], ids=["help", "search"])
def test_no_writers_library_is_imported(code):
    report = "; import sys; sys.exit(' '.join(sys.modules.keys() & {'pandas', 'plotly', 'xlsxwriter'}) or None)"
    ran = subprocess.run([sys.executable, "-c", code + report], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
