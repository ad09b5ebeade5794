"""All that differs between operating systems, so that no other code has to ask which this is.

`posix` and `windows` offer the same names, and `system` is the one for this machine.
"""

import sys

if sys.platform == "win32":
    from loops_repl.core.systems import windows as system
else:
    from loops_repl.core.systems import posix as system

__all__ = ["system"]
