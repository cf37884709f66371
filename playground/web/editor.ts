// The editor of the main file, apart from what the compiler adds to it.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Range } from "./protocol.ts";

/** Decorations that an effect replaces, and that move with the text until then. */
export function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.findLast((it) => it.is(replace))?.value ?? old.map(changes),
    provide: (own) => EditorView.decorations.from(own),
  });
  return { replace, field };
}

const presentWord = layer();

/** A new line follows the one above, and goes in after an open bracket and out at a closing one. */
const indentation = indentService.of((context, at) => {
  const { doc } = context.state;
  const end = context.simulatedBreak === at ? at : doc.lineAt(at).from - 1;
  if (end < 0) return 0;
  const above = doc.sliceString(doc.lineAt(end).from, end);
  const opens = /[{[]\s*(\{[^{}]*\}\s+let\s*)?(\/\/.*)?$/.test(above);
  const closes = /^\s*[}\]]/.test(context.textAfterPos(at));
  return Math.max(0, context.countColumn(above, above.search(/\S|$/)) + context.unit * (Number(opens) - Number(closes)));
});

/** Tells the style sheet each line's indentation, so that a wrapped line can go on below its start. */
const hangingIndent = EditorView.decorations.compute(["doc"], ({ doc }) => {
  const indented = Array.from(doc.toString().matchAll(/(?<=^|\n) +/g), ({ 0: spaces, index }) =>
    Decoration.line({ attributes: { style: `--indent: ${Math.min(spaces.length, 16)}ch` } }).range(index),
  );
  return Decoration.set(indented);
});

const languageData = {
  commentTokens: { line: "//" },
  closeBrackets: { brackets: ["(", "[", "{", '"'] },
  indentOnInput: /^\s*[}\]]$/,
};

export function createEditor(parent: HTMLElement, extensions: Extension): EditorView {
  return new EditorView({
    parent,
    extensions: [
      extensions,
      lineNumbers(),
      history(),
      bracketMatching(),
      closeBrackets(),
      indentation,
      indentOnInput(),
      indentUnit.of("    "),
      presentWord.field,
      EditorState.languageData.of(() => [languageData]),
      EditorView.lineWrapping,
      hangingIndent,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      // Tab is left to the browser, so the keyboard can leave the editor.
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
    ],
  });
}

/** Marks the word that the stepper is at, or none. */
export function markWord(view: EditorView, range?: Range): void {
  if (!range) return view.dispatch({ effects: presentWord.replace.of(Decoration.none) });
  const [from, to] = range;
  const line = Decoration.line({ class: "present-line" }).range(view.state.doc.lineAt(from).from);
  const word = from < to ? [Decoration.mark({ class: "present-word" }).range(from, to)] : [];
  const marks = presentWord.replace.of(Decoration.set([line, ...word], true));
  view.dispatch({ effects: [marks, EditorView.scrollIntoView(from, { yMargin: 40 })] });
}

/** Puts the cursor at a position of a message, whose column counts characters. */
export function goTo(view: EditorView, lineNumber: number, column: number): void {
  const line = view.state.doc.line(Math.max(1, Math.min(lineNumber, view.state.doc.lines)));
  const anchor = line.from + Array.from(line.text).slice(0, column - 1).join("").length;
  view.dispatch({ selection: { anchor }, scrollIntoView: true });
  view.focus();
}
