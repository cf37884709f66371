// Runs the TextMate grammar in the engine that VS Code uses.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path: string): string => readFileSync(new URL(path, import.meta.url), "utf8");

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(read("../vscode/syntaxes/sl.tmLanguage.json"), "sl.json"),
});
const grammar = await registry.loadGrammar("source.sl");

/** Each token that has a scope, with its innermost one. */
function scopes(text: string): [string, string][] {
  assert(grammar);
  let state = textmate.INITIAL;
  const found: [string, string][] = [];
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (const token of tokens.filter((it) => it.scopes.length > 1)) {
      found.push([line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)?.replace(/\.sl$/, "") ?? ""]);
    }
  }
  assert.equal(state.depth, 1, "something is still open at the end");
  return found;
}

test("each kind of token has its scope", () => {
  const kinds = {
    "comment.line.documentation": ['/// a "b'],
    "comment.line.double-slash": ["// a", "//// a"],
    "constant.numeric": ["1", "-1_000", "0xFF", "0b10", "1.5e-3"],
    "string.quoted.single": ["'\"'", "'\\''", "'😀'", "'\\u{1F600}'"],
    "constant.language": ["true"],
    "constant.other.symbol": ["::x", "::geo::area", "::<=>", "::if"],
    "variable.other.member": ["length:", "+:"],
    "keyword.control": ["if", "fn", "let", "use_as"],
    "keyword.operator": ["+.", "=>", "--", "?"],
    "support.function": ["dup", "dup2", "to_i64"],
    "support.type": ["i64", "Addable", "HashMap"],
    "entity.name.type": ["Point", "::Point"],
  };
  for (const [scope, tokens] of Object.entries(kinds)) {
    for (const token of tokens) assert.deepEqual(scopes(token), [[token, scope]]);
  }
  assert.deepEqual(scopes("duplicate my_if x2"), []);
});

test("tokens end where the lexer ends them", () => {
  const texts = (text: string): string[] => scopes(text).map(([token]) => token);
  assert.deepEqual(texts("1 +// c"), ["1", "+", "// c"]);
  assert.deepEqual(texts("-5..=-1 42:u8"), ["-5", "..=", "-1", "42", "u8"]);
  assert.deepEqual(scopes('"a\\"\n// b" dup').slice(-3).map(([, scope]) => scope), ["string.quoted.double", "string.quoted.double", "support.function"]);
  assert.deepEqual(scopes('#[a(b = ["]"])] ::f fn').slice(-2), [["::f", "entity.name.function"], ["fn", "keyword.control"]]);
});

test("each word of the reference has a scope", () => {
  const words = [...read("../../docs/words.md").matchAll(/^\| `(\w+)` \| `\(/gm)].map((row) => row[1] ?? "");
  assert(words.length > 150);
  for (const word of words) assert.match(scopes(word)[0]?.[1] ?? "none", /^(support|keyword)\./, word);
});

test("no example leaves a string or an attribute open", () => {
  const names = readdirSync(new URL("../../examples", import.meta.url), { recursive: true, encoding: "utf8" });
  const sources = names.filter((name) => name.endsWith(".sl"));
  assert(sources.length > 10);
  for (const name of sources) assert(scopes(read(`../../examples/${name}`)).length > 0, name);
});
