"""The language server: a handler for each message, which asks the file's `Document`.

Messages are handled one at a time, in order, so every answer is for the text that the editor had
when it asked. Only the publishing of diagnostics waits, for a pause in the typing.
"""

import asyncio
import gc
import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

from lsprotocol import types
from pygls.exceptions import FeatureRequestError, JsonRpcException, JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from loops_repl import languages
from loops_repl.analysis import Document, Refusal
from loops_repl.core.edits import Edit
from loops_repl.core.memory import collector_paused
from loops_repl.core.source import Span
from loops_repl.core.text import printable
from loops_repl.core.version import __version__
from loops_repl.editor import messages
from loops_repl.editor.positions import Positions

_PAUSE_SECONDS = 0.01  # long enough to read any further edits that are already waiting
_LONG_PAUSE_SECONDS = 0.3  # longer than most pauses between two keys
_QUICK_TRIALS = 10_000  # how many characters the trials of fixes can parse without a visible delay
_MALFORMED = "loops/malformedRequest"


@dataclass
class OpenFile:
    uri: str
    version: int
    document: Document
    positions: Positions
    publishing: asyncio.TimerHandle | None = None

    def schedule(self, seconds: float, publish: Callable[[], None]) -> None:
        self.cancel_publishing()
        self.publishing = asyncio.get_running_loop().call_later(seconds, publish)

    def cancel_publishing(self) -> None:
        if self.publishing:
            self.publishing.cancel()

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri, self.positions.range_of(span))

    def edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        position, line_end = self.positions.position, self.positions.line_end
        changes = [
            types.TextEdit(
                types.Range(position(start), position(end)), text.replace("\n", line_end)
            )
            for start, end, text in edits
        ]
        return types.WorkspaceEdit(changes={self.uri: changes})


class _Protocol(LanguageServerProtocol):
    def structure_message(self, data: dict[str, Any]) -> Any:
        """pygls never replies to a request whose parameters are malformed, so redirect it."""
        try:
            return super().structure_message(data)
        except JsonRpcInvalidParams:
            if "id" not in data or "method" not in data:
                raise
            return super().structure_message({**data, "method": _MALFORMED, "params": None})

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> Any:
        """Skips pygls's own copy of the text, which fails for a file that was never opened."""
        yield self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE], (params,), None


class Server(LanguageServer):
    def __init__(self) -> None:
        super().__init__(
            "loops-lsp", __version__, types.TextDocumentSyncKind.Full, protocol_cls=_Protocol
        )
        self.files: dict[str, OpenFile] = {}  # by URI; only those in our languages
        self.was_shut_down = False
        self.feature(types.TEXT_DOCUMENT_DID_OPEN)(_opened)
        self.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_changed)
        self.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_closed)
        self.feature(types.SHUTDOWN)(_shut_down)
        self.feature(_MALFORMED)(_malformed)
        for method, answer, options in _QUESTIONS:
            self.feature(method, options)(_for_open_file(answer))

    def report_server_error(self, error: Exception, source: object) -> None:
        """Leaves an editor's wrong message in the log, where pygls would show it to the user."""
        if source is not FeatureRequestError:
            logging.error("%s", error)

    def positions(self, text: str) -> Positions:
        encoding = self.workspace.position_encoding or types.PositionEncodingKind.Utf16
        return Positions(text, types.PositionEncodingKind(encoding).value)

    @collector_paused()
    def publish(self, file: OpenFile, offer_fixes: bool = False) -> None:
        """If trying the fixes would be slow, sends the diagnostics at once, and again later."""
        found = file.document.diagnostics(offer_fixes=False)
        trials = sum(len(each.proposals) for each in found)
        if offer_fixes or trials * len(file.document.text) <= _QUICK_TRIALS:
            found = file.document.diagnostics()
        else:
            file.schedule(_LONG_PAUSE_SECONDS, lambda: self.publish(file, offer_fixes=True))
        sent = [messages.diagnostic(each, file.uri, file.positions) for each in found]
        self.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(file.uri, sent, file.version)
        )


def serve() -> int:
    """Serves one editor on standard input and output. Returns the protocol's exit status."""
    log = logging.StreamHandler()
    log.addFilter(_is_worth_logging)
    logging.basicConfig(handlers=[log])
    server = Server()
    gc.freeze()  # pygls makes very many objects, which each full collection would scan again
    server.start_io()
    return 0 if server.was_shut_down else 1


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """pygls logs a traceback for each error reply, but a refusal to rename is no fault."""
    return not (record.exc_info and type(record.exc_info[1]) is JsonRpcException)


# Notifications. pygls passes the server to a handler whose first parameter is called `ls`.


def _opened(ls: Server, parameters: types.DidOpenTextDocumentParams) -> None:
    item = parameters.text_document
    name = unquote(item.uri).rpartition("/")[2]
    language = languages.of_file(name) or item.language_id
    if language in languages.NAMES:
        file = OpenFile(item.uri, item.version, Document(language, name), ls.positions(item.text))
        file.document.update(file.positions.text)
        ls.files[item.uri] = file
        ls.publish(file)


def _changed(ls: Server, parameters: types.DidChangeTextDocumentParams) -> None:
    if not parameters.content_changes:
        return
    item, text = parameters.text_document, parameters.content_changes[-1].text
    if (file := ls.files.get(item.uri)) is None:  # Neovim 0.7 sends no `didOpen` after `:saveas`
        opened = types.TextDocumentItem(item.uri, "", item.version, text)
        _opened(ls, types.DidOpenTextDocumentParams(opened))
        return
    file.version, file.positions = item.version, ls.positions(text)
    file.document.update(file.positions.text)
    file.schedule(_PAUSE_SECONDS, lambda: ls.publish(file))


def _closed(ls: Server, parameters: types.DidCloseTextDocumentParams) -> None:
    if file := ls.files.pop(parameters.text_document.uri, None):
        file.cancel_publishing()
        ls.text_document_publish_diagnostics(types.PublishDiagnosticsParams(file.uri, []))


def _shut_down(ls: Server, parameters: None) -> None:
    ls.was_shut_down = True


# Requests


def _malformed(parameters: None) -> None:
    raise JsonRpcInvalidParams


def _for_open_file(answer: Callable[[Server, OpenFile, Any], Any]) -> Callable[..., Any]:
    """A handler that calls `answer`, or replies with nothing if the file is not one of ours."""

    def handler(ls: Server, parameters: Any) -> Any:
        file = ls.files.get(parameters.text_document.uri)
        try:
            return answer(ls, file, parameters) if file else None
        except Refusal as refusal:
            code = types.LSPErrorCodes.RequestFailed
            raise JsonRpcException(printable(str(refusal)), code) from None

    return handler


def _quick_fixes(
    server: Server, file: OpenFile, request: types.CodeActionParams
) -> list[types.CodeAction]:
    kind = types.CodeActionKind.QuickFix
    if request.context.only and kind not in request.context.only:
        return []
    start, end = map(file.positions.offset, (request.range.start, request.range.end))
    return [
        types.CodeAction(
            printable(fix.title),
            kind,
            [messages.diagnostic(diagnostic, file.uri, file.positions)],
            edit=file.edit(fix.edits),
        )
        for diagnostic, fix in file.document.fixes(start, end)
    ]


def _completion(
    server: Server, file: OpenFile, request: types.CompletionParams
) -> types.CompletionList:
    offset = file.positions.offset(request.position)
    start, items = file.document.completions(offset)
    replaced = types.Range(file.positions.position(start), file.positions.position(offset))
    return types.CompletionList(
        False, [messages.completion(item, rank, replaced) for rank, item in enumerate(items)]
    )


def _hover(server: Server, file: OpenFile, request: types.HoverParams) -> types.Hover | None:
    found = file.document.hover(file.positions.offset(request.position))
    if found is None:
        return None
    abilities = server.client_capabilities.text_document
    formats = abilities.hover.content_format if abilities and abilities.hover else None
    is_markdown = types.MarkupKind.Markdown in (formats or ())
    content = messages.hover(found, file.document.language, is_markdown)
    return types.Hover(content, file.positions.range_of(found.span))


def _definition(
    server: Server, file: OpenFile, request: types.DefinitionParams
) -> types.Location | None:
    span = file.document.definition(file.positions.offset(request.position))
    return file.location(span) if span else None


def _references(
    server: Server, file: OpenFile, request: types.ReferenceParams
) -> list[types.Location]:
    offset = file.positions.offset(request.position)
    found = file.document.references(offset, request.context.include_declaration)
    return [file.location(occurrence.span) for occurrence in found]


def _highlights(
    server: Server, file: OpenFile, request: types.DocumentHighlightParams
) -> list[types.DocumentHighlight]:
    kinds = types.DocumentHighlightKind
    return [
        types.DocumentHighlight(
            file.positions.range_of(each.span), kinds.Write if each.is_write else kinds.Read
        )
        for each in file.document.references(file.positions.offset(request.position))
    ]


def _outline(server: Server, file: OpenFile, request: object) -> list[types.DocumentSymbol]:
    return messages.outline(file.document.outline(), file.positions)


def _colours(server: Server, file: OpenFile, request: object) -> types.SemanticTokens:
    return messages.semantic_tokens(file.document.colours(), file.positions)


def _renamable(server: Server, file: OpenFile, request: types.PrepareRenameParams) -> types.Range:
    return file.positions.range_of(file.document.renamable(file.positions.offset(request.position)))


def _rename(server: Server, file: OpenFile, request: types.RenameParams) -> types.WorkspaceEdit:
    spans = file.document.rename(file.positions.offset(request.position), request.new_name)
    return file.edit(Edit(span.start, span.end, request.new_name) for span in spans)


# Each request, with the function that answers it and the options that the server announces.
_QUESTIONS: tuple[tuple[str, Callable[[Server, OpenFile, Any], Any], Any], ...] = (
    (
        types.TEXT_DOCUMENT_CODE_ACTION,
        _quick_fixes,
        types.CodeActionOptions([types.CodeActionKind.QuickFix]),
    ),
    (types.TEXT_DOCUMENT_COMPLETION, _completion, types.CompletionOptions(["."])),
    (types.TEXT_DOCUMENT_HOVER, _hover, None),
    (types.TEXT_DOCUMENT_DEFINITION, _definition, None),
    (types.TEXT_DOCUMENT_REFERENCES, _references, None),
    (types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, _highlights, None),
    (types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, _outline, None),
    (types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _colours, messages.LEGEND),
    (types.TEXT_DOCUMENT_PREPARE_RENAME, _renamable, None),
    (types.TEXT_DOCUMENT_RENAME, _rename, None),
)
