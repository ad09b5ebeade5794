"""The calls that differ between POSIX and Windows.

`posix` and `windows` offer the same names, and `system` is the module for this machine. What
differs in a browser is not gathered here: the modules concerned test `IN_BROWSER` themselves.
"""

import sys

if sys.platform == "win32":
    from loops_repl.core.systems import windows as system
else:
    from loops_repl.core.systems import posix as system

IN_BROWSER = sys.platform == "emscripten"  # under Pyodide, where `system` is `posix`

__all__ = ["IN_BROWSER", "system"]
