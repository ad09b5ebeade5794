"""The console of a notebook's request. It passes what the session shows to a `CellConsole`."""

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.language import Answer
from loops_repl.notebook.cell import CellConsole
from loops_repl.notebook.outbox import Outbox
from loops_repl.views.view import View
from loops_repl.web.engine.console import WorkerConsole
from loops_repl.web.engine.host import Host
from loops_repl.web.engine.messages import Json


class NotebookConsole(WorkerConsole):
    def __init__(self, host: Host, options: Json) -> None:
        super().__init__(host, options | {"keyHelp": CellConsole.key_help})
        self._outbox = Outbox()
        self._outbox.begin_cell(lambda *output: self._post("jupyter", output=output))
        self.cell = CellConsole(self._outbox, super().read_line, options["number"])

    def show_answer(self, answer: Answer) -> None:
        self._flushed().show_answer(answer)

    def show(self, view: View) -> None:
        self._flushed().show(view)

    def report(self, diagnostic: Diagnostic) -> None:
        self._flushed().report(diagnostic)

    def notify(self, text: str) -> None:
        self._flushed().notify(text)

    def show_progress(self, text: str) -> None:
        self.cell.show_progress(text)

    def read_line(self) -> str:
        return self._flushed().read_line()

    def tick(self) -> None:
        if not self._outbox.is_busy:
            super().tick()

    def _flushed(self) -> CellConsole:
        """The cell's console, once it has all the text that was printed."""
        self.flush(is_final=True)
        return self.cell

    def _send_output(self, text: str) -> None:
        if text:
            self.cell.write(text)
        self._outbox.update_if_due()

    def _send_file(self, path: str, text: str, notice: str) -> None:
        """Sends the notice as an output, which the client publishes once it has stored the file."""
        output = self._flushed().notice(f"{notice}\n")
        self._outbox.flush()
        self._post("file", path=path, text=text, notice=notice, output=output)
