import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.browser import browser
from tests.benchmarks.debugger import debugger
from tests.benchmarks.editor import editor
from tests.benchmarks.faults import cool_faults, faults
from tests.benchmarks.grading import grading, marking
from tests.benchmarks.javascript import javascript
from tests.benchmarks.latency import latency
from tests.benchmarks.loops import bytecode, cells, native, wide
from tests.benchmarks.other_languages import cool, jset, miniool
from tests.benchmarks.races import races
from tests.benchmarks.release import release
from tests.benchmarks.scaling import scaling
from tests.benchmarks.site import site

_LANGUAGES = (native, wide, bytecode, cells, latency, scaling, release, miniool, races, cool, jset)
_TOOLS = (grading, marking, faults, cool_faults, editor, debugger, browser, site, javascript)
GROUPS = {group.__name__: group for group in (*_LANGUAGES, *_TOOLS)}

chosen = sys.argv[1:] or list(GROUPS)
if not set(chosen) <= set(GROUPS):
    sys.exit(f"usage: python -m tests.benchmarks [{' | '.join(GROUPS)}] ...")
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
with tempfile.TemporaryDirectory() as scratch:
    for name in chosen:
        GROUPS[name](Path(scratch))
