-- What `tests/editors/neovim` has the editor do. Edits are made in its buffers, and answers are applied by
-- its own client, so its idea of a position is what counts.

local function check(name, ok, found)
  io.stdout:write((ok and "ok     " or "FAILED ") .. name .. "\n")
  assert(ok, vim.inspect(found))
end

local function eventually(name, condition, found)
  check(name, vim.wait(60000, condition, 10), found and found())
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

local function has(whole, part)
  return whole:find(part, 1, true) ~= nil
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

local function ask(method, params)
  params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), params or {})
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, method, params, 60000)))
  assert(not answer.error, vim.inspect(answer.error))
  return answer.result
end

local function diagnostics(name, count)
  eventually(name, function() return #vim.diagnostic.get(0) == count end, vim.diagnostic.get)
  return vim.diagnostic.get(0)
end

local function completions()
  local items = {}
  for _, item in ipairs(ask("textDocument/completion").items) do items[item.label] = item end
  return items
end

local function last_line(line)
  vim.api.nvim_buf_set_lines(0, -2, -1, true, { line })
  vim.fn.cursor(vim.fn.line("$"), #line + 1)
end

vim.o.virtualedit, vim.o.hidden = "onemore", true
vim.fn.mkdir("lib")
vim.fn.writefile({ 'library-path = ["lib"]', "[indent]", "twice = 0" }, "osier.toml")
vim.fn.writefile({
  "(define-library (shapes) (export area) (import (scheme base))",
  '  (begin (define (area w h) "The size of a rectangle." (* w h))))',
}, "lib/shapes.sld")
vim.fn.writefile({
  "(import (scheme base) (prefix (shapes) s:))",
  "(define-syntax twice (syntax-rules () ((_ e) (begin e e))))",
  "(twice",
  '(list "😀😀" (lenght (list)) (s:area 1 2)))',
  "(list)",
}, "main.scm")

vim.cmd("edit main.scm")
local main = vim.api.nvim_get_current_buf()
local found = diagnostics("a diagnostic comes", 1)[1]
check("it lies after the emoji", vim.fn.getline(4):sub(found.col + 1, found.end_col) == "lenght", found)

go_to("lenght")
local actions = ask("textDocument/codeAction", vim.lsp.util.make_range_params(0, "utf-16"))
vim.lsp.util.apply_workspace_edit(actions[1].edit, "utf-16")
check("a quick fix mends it", has(text(), '"😀😀" (length (list))'), text())
diagnostics("the diagnostic goes", 0)

go_to("s:area")
check("hover has the doc string", has(ask("textDocument/hover").contents.value, "The size of a rectangle."))
check("references cross libraries", #ask("textDocument/references", { context = { includeDeclaration = true } }) == 3)
go_to("2)))")
check("signature help follows the operand", ask("textDocument/signatureHelp").activeParameter == 1)
check("the document has symbols", ask("textDocument/documentSymbol")[1].name == "twice")
check("the workspace has symbols", ask("workspace/symbol", { query = "area" })[1].containerName == "(shapes)")
check("there are semantic tokens", #ask("textDocument/semanticTokens/full").data > 25)
go_to("^(twice")
check("a macro is expanded", has(ask("osier/expandMacro").expansion, "(begin"))

vim.lsp.util.apply_text_edits(ask("textDocument/formatting", { options = { tabSize = 8, insertSpaces = true } }), main, "utf-16")
check("formatting heeds osier.toml", has(text(), "(twice\n  (list"), text())

go_to("s:area")
vim.lsp.buf.rename("size")
eventually("rename keeps the prefix", function() return has(text(), "(s:size 1 2)") end, text)
go_to("s:size")
-- The editor sends the changes of its other buffers a moment later.
eventually("the server hears of both files", function() return ask("textDocument/definition") ~= nil end)
vim.lsp.buf.definition()
eventually("definition opens the library", function() return vim.fn.expand("%:t") == "shapes.sld" end)
check("which is renamed, and unsaved", vim.bo.modified and has(text(), "(export size)") and vim.fn.expand("<cword>") == "size", text())

vim.api.nvim_set_current_buf(main)
last_line("(define (f 😀-count) (let ((total 1)) (+ t")
local items = completions()
check("unfinished text is completed", items.total and items["😀-count"] and items.twice, vim.tbl_keys(items))

for name, line in pairs({ ["a.zl"] = "(oops)", ["a.cell"] = "oops();" }) do
  vim.cmd("edit " .. name)
  last_line(line)
  diagnostics(name .. " is checked", 1)
end

vim.cmd("enew")
vim.cmd("file beds.txt")
last_line('(water! "beans")')
vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = { "greenhouse", "lsp" }, root_dir = vim.fn.getcwd() }))
check("the host's function is checked", has(diagnostics("the host serves", 1)[1].message, "takes 2 arguments"))
last_line("(wat")
check("it is completed and documented", has(completions()["water!"].documentation.value, "Opens the tap"))
last_line("(define (f bed) bed.")
check("attributes are completed", completions()["bed.moisture"])

vim.lsp.stop_client(vim.lsp.get_active_clients())
eventually("the servers end", function() return #vim.lsp.get_active_clients() == 0 end)
vim.cmd("qall!")
