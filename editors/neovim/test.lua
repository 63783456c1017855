-- Drives the language server from Neovim, set up with the lines in docs/editing.md. `.ci/editors` runs it.

-- Every wait is for a condition. This only keeps a fault from hanging the run.
local PATIENCE_MS = 120000

local function expect(found, expected)
  assert(vim.deep_equal(found, expected), vim.inspect(found) .. " is not " .. vim.inspect(expected))
end

local function await(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 10), "gave up waiting for " .. what)
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function await_lines(expected)
  await(vim.inspect(expected), function()
    return vim.deep_equal(lines(), expected)
  end)
end

--- The texts that the diagnostics of one severity mark.
local function marked(severity)
  return vim.tbl_map(function(it)
    return (lines()[it.lnum + 1] or ""):sub(it.col + 1, it.end_col)
  end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity[severity] }))
end

local function await_errors(expected)
  await("errors at " .. vim.inspect(expected), function()
    return vim.deep_equal(marked("ERROR"), expected)
  end)
end

local function open(name, text)
  local path = vim.fn.tempname() .. name
  vim.fn.writefile(text, path)
  vim.cmd("edit " .. vim.fn.fnameescape(path))
end

local function put_cursor_on(line, text)
  vim.api.nvim_win_set_cursor(0, { line, assert(lines()[line]:find(text, 1, true)) - 1 })
end

local function ask(method, more)
  local _, client = next((vim.lsp.get_clients or vim.lsp.get_active_clients)({ bufnr = 0 }))
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, client.offset_encoding), more or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS)))
  return assert(response.result, vim.inspect(response))
end

local function choose_action(title)
  vim.ui.select = function(items, options, on_choice)
    for _, item in ipairs(items) do
      if vim.startswith(options.format_item(item), title) then
        return on_choice(item)
      end
    end
  end
  vim.lsp.buf.code_action()
end

local function spreadsheet()
  open(".sprd", { "V(1,0):3//count", "V(0,1): '𝄞é' # (1,0) $ >=", "V(0,0): (0,1) $" })
  await_errors({ ">=" })
  vim.api.nvim_buf_set_lines(0, 3, 3, true, { "V(2,0): (7,7) $ 1 +" })
  await("a warning beside the error", function()
    return #marked("ERROR") == 1 and table.concat(marked("WARN")):find("(7,7)", 1, true) ~= nil
  end)
  vim.api.nvim_buf_set_lines(0, 3, 4, true, {})

  put_cursor_on(2, ">=")
  choose_action("Write `≥`")
  await_lines({ "V(1,0):3//count", "V(0,1): '𝄞é' # (1,0) $ ≥", "V(0,0): (0,1) $" })
  await_errors({})

  put_cursor_on(2, "(1,0)")
  expect(ask("hover").contents.value, "**(1,0)** count\n\n```text\n3\n```\n\nType: number")
  expect(#ask("references", { context = { includeDeclaration = true } }), 2)
  expect(ask("documentSymbol")[1].name, "V(1,0) count")
  expect(ask("completion").items[1].textEdit.newText, "(1,0) $")
  local everything = { start = { line = 0, character = 0 }, ["end"] = { line = 3, character = 0 } }
  expect(ask("inlayHint", { range = everything })[1].label, "count")
  vim.lsp.buf.definition()
  await("the jump to the definition", function()
    return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 1, 1 })
  end)

  vim.lsp.buf.rename("(12,0)")
  await_lines({ "V(12,0):3//count", "V(0,1): '𝄞é' # (12,0) $ ≥", "V(0,0): (0,1) $" })
  put_cursor_on(2, "V")
  choose_action("Insert row 1")
  await_lines({ "V(12,0):3//count", "V(0,2): '𝄞é' # (12,0) $ ≥", "V(0,0): (0,2) $" })

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting
  format({ async = true })
  await_lines({ "V(12,0): 3  //count", "V(0,2): '𝄞é' # (12,0) $ ≥", "V(0,0): (0,2) $" })
end

local function ecosl()
  open(".ecosl", { "conout(round(1.5), sqt(4));" })
  await_errors({ "sqt" })
  put_cursor_on(1, "round")
  assert(ask("hover").contents.value:find("round(v, [digits])", 1, true))
  choose_action("Write `sqrt`")
  await_lines({ "conout(round(1.5), sqrt(4));" })
  await_errors({})
end

local succeeded, failure = xpcall(function()
  local manual = table.concat(vim.fn.readfile("docs/editing.md"), "\n")
  assert(loadstring(manual:match("```lua\n(.-)```")))()
  spreadsheet()
  ecosl()
end, debug.traceback)

io.stderr:write("\n", succeeded and "Neovim and the server agree" or failure, "\n")
vim.cmd(succeeded and "qall!" or "cquit!")
