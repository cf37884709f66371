// The tab with the Rust.

import { rust } from "@codemirror/lang-rust";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { type Compiler, coalesced } from "./compiler.ts";
import { byId } from "./dom.ts";
import type { Project } from "./protocol.ts";

const colours = HighlightStyle.define([
  { tag: tags.comment, class: "sl-comment" },
  { tag: [tags.keyword, tags.bool], class: "sl-keyword" },
  { tag: [tags.string, tags.character], class: "sl-string" },
  { tag: tags.number, class: "sl-number" },
  { tag: tags.typeName, class: "sl-type" },
  { tag: tags.meta, class: "sl-directive" },
  { tag: [tags.function(tags.variableName), tags.macroName], class: "sl-function" },
]);

/** Gives the function that brings the tab up to date, if it is shown. */
export function rustTab(compiler: Compiler, project: () => Project): () => void {
  const [panel, note] = [byId("rust"), byId("rust-note")];
  const view = new EditorView({
    parent: byId("rust-code"),
    extensions: [
      rust(),
      syntaxHighlighting(colours),
      lineNumbers(),
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": "Rust", inputmode: "none" }),
    ],
  });
  return coalesced(120, async () => {
    if (panel.hidden) return;
    const answer = await compiler.ask("emit", { project: project() }).catch(({ message }: Error) => ({ errors: message }));
    // While the program has errors, its latest Rust stays.
    panel.classList.toggle("stale", "errors" in answer);
    note.textContent = "errors" in answer ? answer.errors.split("\n", 1).join() : "";
    if ("rust" in answer) view.dispatch({ changes: difference(view.state.doc.toString(), answer.rust) });
  });
}

/** One change that leaves the equal ends alone, so the reader keeps their place. */
function difference(old: string, text: string) {
  let [from, to, end] = [0, old.length, text.length];
  while (from < Math.min(to, end) && old[from] === text[from]) from++;
  while (from < Math.min(to, end) && old[to - 1] === text[end - 1]) [to, end] = [to - 1, end - 1];
  return { from, to, insert: text.slice(from, end) };
}
