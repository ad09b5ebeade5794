"""The Jupyter kernel, its kernelspecs and its JupyterLab extension.

The public interface is the command `python -m loops_kernel`; no Python name here is.
"""
