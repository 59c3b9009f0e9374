import sys

from overhaul.optimizer import compiling

KERNEL = """from overhaul.optimizer.compiling import entry_point
from overhaul.elsewhere import FACTOR

@entry_point
def scaled(value):
    return FACTOR * value
"""


def test_the_cache_key_covers_a_constant_from_another_folder(tmp_path, monkeypatch):
    def key(factor):
        for name, source in (("elsewhere", f"FACTOR = {factor}"), ("kernels.scaling", KERNEL)):
            path = tmp_path.joinpath(*name.split(".")).with_suffix(".py")
            path.parent.mkdir(exist_ok=True)
            path.write_text(source)
            module = type(compiling)(f"overhaul.{name}")
            module.__file__ = str(path)
            monkeypatch.setitem(sys.modules, module.__name__, module)
            exec(compile(source, path, "exec"), vars(module))
        return module.scaled.digest

    assert key(2) == key(2) != key(3)
