import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.browser import browser
from tests.benchmarks.debugger import debugger
from tests.benchmarks.grading import faults, grading
from tests.benchmarks.latency import latency
from tests.benchmarks.loops import bytecode, cells, native, wide
from tests.benchmarks.other_languages import cool, jset, miniool
from tests.benchmarks.scaling import scaling

_LANGUAGES = (native, wide, bytecode, cells, latency, scaling, miniool, cool, jset)
GROUPS = {group.__name__: group for group in (*_LANGUAGES, grading, faults, debugger, browser)}

chosen = sys.argv[1:] or list(GROUPS)
if not set(chosen) <= set(GROUPS):
    sys.exit(f"usage: python -m tests.benchmarks [{' | '.join(GROUPS)}] ...")
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
with tempfile.TemporaryDirectory() as scratch:
    for name in chosen:
        GROUPS[name](Path(scratch))
