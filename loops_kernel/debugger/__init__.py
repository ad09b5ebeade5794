"""JupyterLab's debugger, for every language.

Read `brakes`, the hooks that decide where a run pauses; `pause`, in which its thread waits; then
`adapter`, which answers the front end's requests from Jupyter's control thread. `sources` and
`variables` turn spans and values into the protocol's paths and numbers, and `kernel` joins it all
to the plain kernel. A language's side is its `Probe`.
"""
