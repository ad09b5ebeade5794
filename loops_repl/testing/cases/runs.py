"""Runs one program in a fresh session. If it has races, looks for a schedule that fails."""

import re
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple

from loops_repl.core.diagnostics import Diagnostic, LanguageError
from loops_repl.core.limits import TimeIsUp
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.run.alarm import Alarm
from loops_repl.core.run.errors import diagnose
from loops_repl.core.run.output import OutputFull
from loops_repl.core.run.schedule import Schedule
from loops_repl.core.run.search import MAX_STATES, Search, SearchLimit
from loops_repl.core.source import Source
from loops_repl.core.syntax.tree import children
from loops_repl.core.text import joined_bytes
from loops_repl.core.threads import start_thread
from loops_repl.session import Session
from loops_repl.session.command import Part
from loops_repl.session.commands import COMMANDS
from loops_repl.session.console import Recorder
from loops_repl.session.inputs import code_part
from loops_repl.testing.cases.outputs import difference
from loops_repl.testing.cases.programs import language_of
from loops_repl.testing.cases.words import broken_rule

DEFAULT_SECONDS = 5
MOST_OUTPUT = 10_000_000  # characters
_SHORT_SEARCH_STATES, _SHORT_SEARCH_SECONDS = 20_000, 2  # for a case that passes with seed 0
_STEPS_BESIDE_A_RACE = 10_000
_OUT_OF_TIME = "it ran out of time or memory"
_SECONDS_TO_STOP = 1  # after the alarm, before it rings again
_ASSIGNMENT = re.compile(r"(?:var\s+)?(\w+)\s*=(?!=)")


class RunRequest(NamedTuple):
    """What to run. All of its code is plain code: `%` commands are not recognised."""

    source: Source
    seconds: float  # of processor time, for all the code together
    max_steps: int | None = None
    before: str = ""
    stdin: str = ""
    conditions: tuple[str, ...] = ()
    is_library: bool = False  # the program only defines what the conditions test, so needs no main
    after: str = ""
    output: str | None = None  # what is expected, to know which schedule fails
    schedules: str = ""  # to try "all", or "some" after seed 0; by default, only seed 0
    uses: Sequence[str] = ()
    avoids: Sequence[str] = ()
    # Given seconds, makes a block that raises TimeIsUp after that long. The default needs a thread.
    time_limit: Callable[[float], AbstractContextManager[None]] | None = None

    @property
    def language(self) -> str:
        return language_of(self.source.name)

    def limiting_time(self, seconds: float) -> AbstractContextManager[None]:
        return (self.time_limit or _limiting_processor_time)(seconds)


class Run(NamedTuple):
    printed: str
    value: str = ""  # the text of the value that the program returned
    error: Diagnostic | None = None
    overwritten: tuple[str, ...] = ()  # variables of `before` that the program sets before any use
    has_before_failed: bool = False  # so the program did not run
    verdict: str = ""  # a reason to fail the case, found without this run
    schedule: tuple[int, ...] = ()  # as much of a given schedule as the run followed
    # The same steps, divided among the program and the case's code in which they were taken.
    stretches: tuple[tuple[Source, tuple[int, ...]], ...] = ()
    unfinished_search: str = ""  # why not every schedule was tried

    @property
    def output(self) -> str:
        """What `loops FILE` would write to standard output."""
        if not self.value:
            return self.printed + (self.error.file_output if self.error else "")
        return self.printed + _value_line(self.printed, self.value)


class _Parts(NamedTuple):
    before: list[Part]
    program: Part
    after: list[Part]
    conditions: list[Part]


class _LimitedRecorder(Recorder):
    _size = 0

    def write(self, text: str) -> None:
        self._size += len(text)
        if self._size > MOST_OUTPUT:
            raise OutputFull(f"The output is longer than {MOST_OUTPUT:,} characters")
        super().write(text)


def run(request: RunRequest) -> Run:
    try:
        with deep_recursion():
            program = code_part(request.source, request.language)
    except LanguageError as failure:
        return Run("", error=Session(request.language).with_fixes([failure.diagnostic])[0])
    if verdict := broken_rule(request.source, request.language, request.uses, request.avoids):
        return Run("", verdict=verdict)
    if request.is_library:  # change the role after parsing, so that the syntax is still a file's
        program.tree.span.source.role = "script"

    def parsed(name: str, *codes: str) -> list[Part]:
        with deep_recursion():
            return [code_part(Source(name, code), request.language) for code in codes if code]

    before, after = parsed("before", request.before), parsed("after", request.after)
    conditions = [
        part._replace(command=COMMANDS["assert"]) for part in parsed("assert", *request.conditions)
    ]
    parts = _Parts(before, program, after, conditions)
    trees = [part.tree for part in (*before, program, *after, *conditions)]
    if not (request.schedules and Session(request.language).machine.may_race(trees)):
        return _run_once(request, parts)
    deadline = time.process_time() + request.seconds
    if request.schedules == "all":
        return _search(request, parts, trees, MAX_STATES, deadline)
    if _fails(request, seeded := _run_once(request, parts)):
        return seeded
    deadline = min(deadline, time.process_time() + _SHORT_SEARCH_SECONDS)
    found = _search(request, parts, trees, _SHORT_SEARCH_STATES, deadline)
    return seeded if found.unfinished_search else found


def _search(
    request: RunRequest, parts: _Parts, trees: list[Any], limit: int, deadline: float
) -> Run:
    """A run that fails, if any schedule gives one. Otherwise any run, or why the search stopped.

    No variable tells the outcomes apart: the conditions' values, which count as output, do.
    """
    space = Session(request.language).machine.states(trees, (), limit, request.max_steps)
    assert space
    search, reason, result = Search(space, limit), "", Run("")
    try:  # leaves a fifth of the time for the runs
        with deep_recursion(), request.limiting_time(0.8 * (deadline - time.process_time())):
            search.explore(lambda states: None)
    except SearchLimit as stop:
        reason = str(stop)
    except (TimeIsUp, MemoryError):
        reason = _OUT_OF_TIME
    for outcome in search.outcomes()[1]:
        if outcome.never_ends:  # a short run shows which code the schedule is for
            brief = request._replace(max_steps=len(outcome.schedule) + _STEPS_BESIDE_A_RACE)
            result = _run_once(brief, parts, outcome.schedule)
            return result._replace(verdict="The program never ends.", schedule=outcome.schedule)
        seconds = deadline - time.process_time()
        result = _run_once(request._replace(seconds=seconds), parts, outcome.schedule)
        if time.process_time() > deadline:
            return Run("", unfinished_search=_OUT_OF_TIME)
        if _fails(request, result):
            return result
    return result._replace(unfinished_search=reason)


def _fails(request: RunRequest, run: Run) -> bool:
    return bool(
        run.error or (request.output is not None and difference(run.output, request.output))
    )


def _run_once(request: RunRequest, parts: _Parts, sides: tuple[int, ...] = ()) -> Run:
    before, program, after, conditions = parts
    session = Session(request.language, max_steps=request.max_steps, seed=0)
    session.schedule = schedule = Schedule(sides, is_shared=True)
    console = _LimitedRecorder(request.stdin)
    value, error, inputs, has_before_failed, stretches = "", None, [], False, []
    try:
        with request.limiting_time(request.seconds):
            for part in (*before, program, *after, *conditions):
                console.answer, taken = None, schedule.taken
                if part is program and before:
                    with deep_recursion():
                        inputs = [entry.name for entry in session.machine.variables()]
                error = session.execute_file(source := part.span.source, console, part)
                if stretch := sides[taken : schedule.taken]:
                    stretches.append((source, stretch))
                if error:
                    has_before_failed = any(part is each for each in before)
                    break
                if part is program and console.answer:
                    value = console.answer.text
                    if after:  # the value's line comes before what `after` prints
                        console.write(_value_line(console.output, value))
                        value = ""
    except (TimeIsUp, OutputFull) as stop:  # between two parts
        error = error or diagnose(stop, request.source.beginning())
    printed, overwritten = joined_bytes(console.output), _overwritten(inputs, program)
    result = Run(printed, value, error, overwritten, has_before_failed)
    return result._replace(schedule=sides[: schedule.taken], stretches=tuple(stretches))


def _value_line(printed: str, value: str) -> str:
    is_line_open = printed[-1:] not in ("", "\n")
    return "\n" * is_line_open + value + "\n"


def _overwritten(inputs: list[str], program: Part) -> tuple[str, ...]:
    """The inputs that the program first mentions in a top-level assignment, such as `a = 12;`."""
    unmentioned, found = set(inputs), []
    for statement in children(program.tree):
        if not unmentioned:
            break
        text = statement.span.text
        names = re.findall(r"\w+", text)
        target = _ASSIGNMENT.match(text)
        # `a = b;` reads an input, and so is no leftover from the student's own test.
        if target and target[1] in unmentioned and sum(name in inputs for name in names) == 1:
            found.append(target[1])
        unmentioned.difference_update(names)
    return tuple(found)


@contextmanager
def _limiting_processor_time(seconds: float) -> Iterator[None]:
    """Raises TimeIsUp in this thread once the block has used so much processor time.

    Without threads, as in a browser, there is no limit, and the caller must stop a long run.
    """
    alarm, deadline = Alarm(seconds), time.process_time() + seconds
    running = threading.Lock()  # held during the block. An interrupt could cut `Event.set` short

    def watch() -> None:
        while not running.acquire(timeout=min(max(deadline - time.process_time(), 0.01), 1)):
            if time.process_time() > deadline and alarm.is_due():
                alarm.ring()
                if running.acquire(timeout=_SECONDS_TO_STOP):
                    return

    join = None
    try:
        with running:
            join = start_thread(watch)
            yield
    finally:
        if join:
            join()
