-- Uses `slc lsp` from a real Neovim, through the plugin in `editors/nvim`. `nvim.sh` runs it.

---@param what string
---@param holds fun(): boolean
local function await(what, holds)
  assert(vim.wait(30000, holds, 20), what .. " failed in:\n" .. table.concat(vim.fn.getline(1, "$"), "\n"))
  io.stdout:write("ok  ", what, "\n")
end

---@param line integer from 1
---@return string?
local function hint(line)
  for _, found in ipairs(vim.lsp.inlay_hint.get({ bufnr = 0 })) do
    if found.inlay_hint.position.line == line - 1 then
      return found.inlay_hint.label
    end
  end
end

---@param text string
local function go_to(text)
  assert(vim.fn.search(text, "cw") > 0, "there is no " .. text)
end

local folder = vim.fn.tempname() .. " é"
vim.fn.mkdir(folder)
vim.fn.writefile({ "(f64 f64 --) { x: y: } ::Point struct", "(Point -- f64) { ::x get } ::norm fn", "::Point ::geo export ::norm ::geo export" }, folder .. "/geo.sl")
vim.fn.writefile({ "::geo use\r", '"😀" 1 2 Point   norm\r', "{pritn}dip\r" }, folder .. "/main.sl")
vim.cmd.edit(vim.fn.fnameescape(folder .. "/main.sl"))

await("a diagnostic", function()
  local found = vim.diagnostic.get(0)[1]
  return found ~= nil and found.lnum == 2 and found.col == 1 and found.message:find("unknown word") ~= nil
end)
await("a hint", function()
  return hint(2) == "String f64"
end)

go_to("pritn")
vim.lsp.buf.code_action({ apply = true })
await("a quick fix", function()
  return vim.fn.getline(3) == "{print}dip" and #vim.diagnostic.get(0) == 0 and hint(3) == "f64"
end)

vim.lsp.buf.format({ timeout_ms = 30000 })
await("formatting", function()
  return vim.fn.getline(2) == '"😀" 1 2 Point  norm' and vim.fn.getline(3) == "{ print } dip"
end)

go_to("norm")
await("colours", function()
  local token = (vim.lsp.semantic_tokens.get_at_pos() or {})[1]
  return token ~= nil and token.type == "function"
end)

vim.lsp.buf.rename("radius")
await("renaming across files", function()
  local module = vim.fn.getbufline(vim.fn.bufnr("geo.sl"), 2)[1] or ""
  return vim.fn.getline(2) == '"😀" 1 2 Point  radius' and module:find("::radius fn") ~= nil
end)

vim.fn.append("$", { "(Point -- f64) {", "    dup " })
await("a hint in an open block", function()
  return hint(5) == "Point Point"
end)

-- Insert mode lasts until the keys end, so the menu is read by a timer.
vim.o.completeopt = "menuone,noinsert"
vim.cmd("normal! G")
local timer = assert(vim.uv.new_timer())
local deadline = vim.uv.now() + 30000
timer:start(50, 50, vim.schedule_wrap(function()
  if not timer:is_closing() and (vim.fn.pumvisible() == 1 or vim.uv.now() > deadline) then
    timer:close()
    vim.api.nvim_input("<C-y><Esc>")
  end
end))
vim.api.nvim_feedkeys(vim.keycode("A<C-x><C-o>"), "x!", false)
await("completion", function()
  return vim.fn.getline(5) == "    dup radius"
end)

local client = vim.lsp.get_clients({ name = "sl" })[1]
vim.lsp.buf_detach_client(0, client.id)
client:stop()
await("stopping", function()
  return #vim.lsp.get_clients({ name = "sl" }) == 0
end)
vim.fn.delete(folder, "rf")
