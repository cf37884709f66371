#!/usr/bin/env bash
# Lints and type-checks the TypeScript, the Lua and the shell scripts of the editor tools and the playground.
set -euo pipefail
cd "$(dirname "$0")/../editors"
web=../transpiler/editor/web
tools=$(cd .. && pwd)/target/lint-tools

PATH=$PATH:$tools/bin
if ! command -v lua-language-server >/dev/null || ! command -v shellcheck >/dev/null; then
    command -v micromamba >/dev/null || { echo "install lua-language-server and shellcheck, or micromamba" >&2; exit 2; }
    micromamba create --quiet --yes --prefix "$tools" --channel conda-forge lua-language-server shellcheck
fi
for package in . ../playground; do
    (
        cd "$package"
        npm ci --ignore-scripts --prefer-offline --silent
        npx oxlint --deny-warnings .
        npx tsc
    )
done
(cd "$web" && ../../../editors/node_modules/.bin/oxlint --deny-warnings search.ts)
npx tsc --project "$web" --outDir "$tools/web"
cmp "$tools/web/search.js" "$web/search.js" || { echo "search.js is stale: run 'npm run build' in editors" >&2; exit 1; }
lua-language-server --check . --checklevel Information --logpath "$tools/log" --metapath "$tools/meta"
shellcheck ./*.sh checks/*.sh ../playground/{build,test} ../scripts/lint.sh
