"""Headless Neovim, set up by the very lines that the manual gives."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.editor.client import SERVER, TIMEOUT
from tests.manual.pages import blocks
from tests.support import ROOT

# In each file the first line has a mistake with a quick fix, after an emoji where that is possible.
FILES = {
    "a.loops": "total = 1; total += 2; // 🙂\r\nprint total;\r\n",
    "a.mini": "(* 🙂 *) var total = 1; total += 2\r\ndebug(total)\r\n",
    "a.cl": "class Main { (* 🙂 *) total : Int; main() : Int { totl +\r\ntotal }; };\r\n",
    "a.jset": 's = "🙂"; total = 1; total += 2;\r\nprint(total);\r\n',
}
# Opens each file, applies the quick fix, renames `total`, saves, and edits a copy.
SCRIPT = """
local function ask(method, params)
  params.textDocument = { uri = vim.uri_from_bufnr(0) }
  local id, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, WAIT))
  return reply.result, vim.lsp.get_client_by_id(id).offset_encoding
end
local function wait_for_diagnostics(count)
  assert(vim.wait(WAIT, function() return #vim.diagnostic.get(0) == count end))
end
local function edit(name)
  vim.cmd("edit " .. name)
  wait_for_diagnostics(1)
  local first = { line = 0, character = 0 }
  local range = { start = first, ["end"] = first }
  local actions, encoding = ask("codeAction", { range = range, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, encoding)
  wait_for_diagnostics(0)
  vim.api.nvim_win_set_cursor(0, { 2, (vim.fn.getline(2):find("total")) })
  vim.lsp.buf.rename("sum")
  assert(vim.wait(WAIT, function() return vim.fn.getline(2):find("sum") ~= nil end))
  vim.cmd("write")
  vim.cmd("saveas copy-" .. name)  -- Neovim 0.7 does not tell the server of the new name
  vim.fn.append(0, "?")
  wait_for_diagnostics(1)
  vim.cmd("1delete | write")
  wait_for_diagnostics(0)
  return vim.bo.filetype
end
local worked, result = pcall(vim.tbl_map, edit, NAMES)
vim.fn.writefile({ vim.fn.json_encode(result) }, "result.json")
vim.cmd(worked and "qall!" or "cquit")
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="needs Neovim")
def test_neovim_shows_errors_applies_fixes_and_renames(tmp_path):
    (set_up,) = [b.text for b in blocks(ROOT / "docs/editors.md") if "nvim_create" in b.text]
    (tmp_path / "init.lua").write_text(set_up)
    constants = f"local WAIT, NAMES = {TIMEOUT * 250}, {{ {json.dumps([*FILES])[1:-1]} }}"
    (tmp_path / "script.lua").write_text(constants + SCRIPT)
    for name, text in FILES.items():
        (tmp_path / name).write_bytes(text.encode())
    done = subprocess.run(
        ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile script.lua"],
        cwd=tmp_path,
        env=os.environ | {"PATH": f"{Path(SERVER).parent}{os.pathsep}{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=TIMEOUT * 3,
    )
    filetypes = json.loads((tmp_path / "result.json").read_text())
    assert filetypes == ["loops", "miniool", "cool", "jset"], done.stderr
    for name, text in FILES.items():
        fixed = text.replace("total += 2", "total = total + 2").replace("totl", "total")
        assert (tmp_path / name).read_bytes().decode() == fixed.replace("total", "sum")
