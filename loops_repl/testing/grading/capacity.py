"""Chooses how many workers to run, and how much memory each may use."""

import math
from typing import NamedTuple

import psutil

from loops_repl.core.systems import containers, system

MB = 10**6
_LEAST_DEFAULT, _MOST_DEFAULT = 250, 1000  # MB for a worker
# The rest is for the main process, and for what a worker takes between two measurements.
_WORKERS_SHARE = 0.7


class Capacity(NamedTuple):
    jobs: int
    memory: int  # MB for each worker


def capacity(jobs: int | None, memory: int | None) -> Capacity:
    """Fills in what the user left out, to fit the container or else the machine."""
    total = min(containers.memory() or math.inf, psutil.virtual_memory().total)
    usable = int(total * _WORKERS_SHARE / MB)
    memory = memory or max(min(usable // (jobs or 1), _MOST_DEFAULT), _LEAST_DEFAULT)
    cores = math.ceil(min(containers.cores() or math.inf, system.cores()))
    return Capacity(jobs or max(min(cores, usable // memory), 1), memory)
