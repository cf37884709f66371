#!/usr/bin/env bash
# Uses the language server from a headless Neovim, 0.11 or later. `nvim` and `slc` must be on the PATH.
set -euo pipefail
cd "$(dirname "$0")/.."

nvim --headless --clean -n --cmd 'set runtimepath^=nvim' \
    -c 'lua local ok, why = pcall(dofile, "checks/nvim.lua"); if not ok then print(why, "\n"); vim.cmd("cquit!") end' \
    -c 'qall!' </dev/null
