return {
  cmd = { "slc", "lsp" },
  filetypes = { "sl" },
  root_markers = { ".git" },
  ---@param buffer integer
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}
