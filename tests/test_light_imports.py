"""Help and a search do not wait for the libraries that only the writers need."""

import subprocess
import sys
from textwrap import dedent

import pytest

HELP = "from overhaul.cli.app import main; main(['--help'])"
SEARCH = "import overhaul; overhaul.optimize, overhaul.load, overhaul.load_front; import overhaul.optimizer.search"


@pytest.mark.parametrize("code", [HELP, SEARCH], ids=["help", "search"])
def test_no_writers_library_is_imported(code):
    report = "; import sys; sys.exit(' '.join(sys.modules.keys() & {'pandas', 'plotly', 'xlsxwriter'}) or None)"
    ran = subprocess.run([sys.executable, "-c", code + report], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


def test_the_searchs_libraries_load_what_they_seldom_use_only_when_they_call_it():
    code = """
        import sys
        from overhaul.cli.start_up import import_search_libraries
        import_search_libraries()
        assert {'joblib', 'pymoo.algorithms.moo.nsga2'} <= sys.modules.keys()
        assert not {'scipy.spatial', 'scipy.spatial.distance', 'asyncio', 'urllib.request'} & sys.modules.keys()
        from pymoo.functions.standard.mnn import pdist
        assert pdist([[0, 0], [3, 4]]).tolist() == [5]
        import asyncio
        asyncio.run(asyncio.sleep(0))
    """
    ran = subprocess.run([sys.executable, "-c", dedent(code)], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
