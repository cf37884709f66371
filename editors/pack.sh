#!/usr/bin/env bash
# Packs the VS Code extension as editors/sl.vsix. It needs Node.js 20 or later.
set -euo pipefail
cd "$(dirname "$0")"

npm ci --ignore-scripts
npm run build
cd vscode
npx --yes @vscode/vsce@3.6.0 package --no-dependencies --allow-missing-repository --skip-license --out ../sl.vsix
