-- Without this, Neovim takes `.sl` for S-Lang.
vim.filetype.add({ extension = { sl = "sl" } })

vim.lsp.enable("sl")
