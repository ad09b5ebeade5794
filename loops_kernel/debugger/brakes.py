"""The hooks that decide where a run pauses.

People debug by lines, and a line may hold many steps. So a run pauses only as a call *arrives* at
a line: when it comes from another line, or when a loop takes it round within this one.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Literal

from loops_kernel.debugger.sources import Line, Sources
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.run.output import Output
from loops_repl.core.run.probe import Call, Probe
from loops_repl.core.source import Span
from loops_repl.session import Session

Motion = Literal["continue", "next", "stepIn", "stepOut"]
Reason = Literal["breakpoint", "step", "pause"]


class Visit:
    """One call's stay on one line."""

    def __init__(self, line: Line, span: Span) -> None:
        self.line = line
        self._latest = span
        self._taken = {span}

    def takes(self, line: Line, span: Span) -> bool:
        """Whether the call's next step belongs to this stay."""
        if line != self.line:
            return False
        source, start, end = self._latest
        if span.source is source and start <= span.start and span.end <= end:
            return True  # a call within a statement, perhaps one of many by `map`
        if span in self._taken:
            return False
        self._latest = span
        self._taken.add(span)
        return True


class Brakes(Hooks):
    """`pause` keeps the run's thread until the user says how to go on."""

    pausing = True

    def __init__(
        self, sources: Sources, pause: Callable[[Reason, Probe, list[Call]], Motion]
    ) -> None:
        super().__init__()
        self._sources = sources
        self._pause = pause
        self.release()

    def release(self) -> None:
        """Forgets all but the breakpoints, as at the end of a cell."""
        self.cancel()
        self._paused_in: Hashable = None
        self._visits: dict[Hashable, Visit] = {}  # of the calls whose next arrival matters
        self._routines: set[Hashable] = set()  # of those calls, and of the targets
        self._looks = 0  # steps considered since the last pause
        self._probe: Probe | None = None
        self.reconsider()

    def cancel(self) -> None:
        """From any thread: lets the run go on to its next breakpoint."""
        self._is_asked = False
        self._motion: Motion = "continue"
        self._targets: set[Hashable] = set()  # the calls in which the motion ends

    def reconsider(self) -> None:
        """To be called, from any thread, after a change to where the run should pause."""
        self._dull: set[Span] = set()  # steps at which it has been found that it cannot

    def ask_for_pause(self) -> None:
        self._is_asked = True
        self.reconsider()

    def prepare(self, session: Session) -> None:
        """For a run of one part of a cell. A motion carries over from the part before."""
        self._session, self._probe = session, None

    def open_output(self, sink: Callable[[str], None]) -> Output:
        self._output = super().open_output(sink)
        return self._output

    def begin(self, span: Span) -> None:
        if span not in self._dull:
            self._consider(span, self._dull)

    def _consider(self, span: Span, dull: set[Span]) -> None:
        probe = self._probe = self._probe or self._session.machine.probe()
        call = next(probe.calls(span))
        line = self._sources.line_of(span, self._session.language)
        visit = self._visits.get(call.key)
        arrives = not (visit and visit.takes(line, span))
        if visit and arrives:
            del self._visits[call.key]
        self._looks += 1
        if self._looks > 8 and self._looks.bit_count() == 1:
            # Calls may have returned. This is asked ever more rarely, as the stack may be deep.
            self._watch(list(probe.calls(span)))
        has_breakpoint = self._sources.has_breakpoint(line)
        is_target = self._motion == "stepIn" or call.key in self._targets
        if has_breakpoint and arrives:
            self._stop("breakpoint", probe, span)
        elif is_target and (arrives or call.key != self._paused_in):
            self._stop("step", probe, span)
        elif self._is_asked:
            self._stop("pause", probe, span)
        elif not (has_breakpoint or is_target or call.routine in self._routines):
            dull.add(span)

    def _stop(self, reason: Reason, probe: Probe, span: Span) -> None:
        calls = list(probe.calls(span))
        here, line = calls[0], self._sources.line_of(span, self._session.language)
        self._visits.setdefault(here.key, Visit(line, span))
        self._output.flush()
        self._is_asked = False
        self._aim(self._pause(reason, probe, calls), calls)

    def _aim(self, motion: Motion, calls: Sequence[Call]) -> None:
        self._motion, self._paused_in = motion, calls[0].key
        targets = {"continue": (), "stepOut": calls[1:]}.get(motion, calls)
        self._targets = {call.key for call in targets}
        self._looks = 0
        self._watch(calls)
        self.reconsider()

    def _watch(self, calls: Sequence[Call]) -> None:
        """Keeps an eye only on those of the calls under way whose next step may matter."""
        self._visits = {
            call.key: visit
            for call in calls
            if (visit := self._visits.get(call.key))
            and (call.key in self._targets or self._sources.has_breakpoint(visit.line))
        }
        watched = self._targets.union(self._visits)
        self._routines = {call.routine for call in calls if call.key in watched}
