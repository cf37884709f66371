// What the compiler adds to the editor: colours, stacks, errors, completion, hover and formatting.

import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import type { Extension, Text } from "@codemirror/state";
import { Decoration, type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import { type Compiler, coalesced } from "./compiler.ts";
import { make, markdown, notify } from "./dom.ts";
import { layer } from "./editor.ts";
import type { Analysis, Project } from "./protocol.ts";

/** The style sheet shows it at the line's end. As an element, an edit across lines could copy it into the program. */
const remark = (kind: "stack" | "error", text: string) =>
  Decoration.line({ class: `${kind}-remark`, attributes: { "data-remark": text } });

function decorations({ colours, stacks, problems }: Analysis, doc: Text) {
  const remarks = new Map(stacks.map(([end, types]) => [doc.lineAt(end).from, remark("stack", types)]));
  // A line's first error takes the place of its stack.
  for (const { range, message } of problems.filter((it) => it.severity === "error").toReversed()) {
    remarks.set(doc.lineAt(range[0]).from, remark("error", message.split("\n", 1).join()));
  }
  const marks = colours
    .filter(([[from, to]]) => from < to)
    .map(([[from, to], name]) => Decoration.mark({ class: `sl-${name}` }).range(from, to));
  return Decoration.set([...marks, ...Array.from(remarks, ([start, line]) => line.range(start))], true);
}

function diagnostics({ problems }: Analysis, doc: Text): Diagnostic[] {
  return problems.map(({ range: [from, to], severity, message, fix }) => {
    const apply = (view: EditorView) => view.state.doc === doc && view.dispatch({ changes: fix?.change ?? [] });
    return { from, to, severity, message, actions: fix ? [{ name: fix.title, apply }] : [] };
  });
}

export class Language {
  readonly #compiler: Compiler;
  readonly #project: () => Project;
  readonly #layer = layer();

  constructor(compiler: Compiler, project: () => Project) {
    this.#compiler = compiler;
    this.#project = project;
  }

  get extension(): Extension {
    const hover = hoverTooltip(async (_, at) => {
      const found = await this.#compiler.ask("hover", { project: this.#project(), at }).catch(() => null);
      const create = () => ({ dom: make("div", "prose", ...markdown(found?.markdown ?? "")) });
      return found && { pos: found.range[0], end: found.range[1], create };
    });
    const completion = autocompletion({ override: [this.#complete], icons: false, interactionDelay: 200 });
    return [this.#layer.field, hover, completion, keymap.of(lintKeymap)];
  }

  /** Gives the function to call after each change. */
  analyser(view: EditorView): () => void {
    return coalesced(60, async () => {
      const { doc } = view.state;
      const analysis = await this.#compiler.ask("analyse", { project: this.#project() }).catch(
        ({ message }: Error): Analysis => ({
          problems: [{ range: [0, 0], severity: "error", message: message.replace(/^error: /, ""), fix: null }],
          stacks: [],
          colours: [],
        }),
      );
      if (view.state.doc !== doc) return;
      const effects = this.#layer.replace.of(decorations(analysis, doc));
      view.dispatch(setDiagnostics(view.state, diagnostics(analysis, doc)), { effects });
    });
  }

  readonly #complete: CompletionSource = async (context) => {
    // Enter is a line break after a number or an operator, and would otherwise accept a word.
    if (!context.explicit && !context.matchBefore(/(?<![\p{L}\d_.])[\p{L}_][\p{L}\d_]*$|::$/u)) return null;
    const found = await this.#compiler.ask("complete", { project: this.#project(), at: context.pos }).catch(() => null);
    if (!found) return null;
    const typed = context.state.sliceDoc(found.range[0], context.pos).toLowerCase();
    const items = found.items.filter(({ label, text }) => [label, text].some((it) => it.toLowerCase().startsWith(typed)));
    // The same goes for a word that is already whole.
    if (!context.explicit && items.some(({ text }) => text.toLowerCase() === typed)) return null;
    const options = items.map(({ label, text, detail, documentation }) => ({
      label,
      detail,
      apply: text,
      info: () => (documentation ? make("div", "prose", ...markdown(documentation)) : null),
    }));
    // The compiler's order has the words that fit the stack first.
    return { from: found.range[0], to: found.range[1], options, filter: false };
  };

  async format(view: EditorView): Promise<void> {
    const { doc } = view.state;
    const answer = await this.#compiler
      .ask("format", { project: this.#project() })
      .catch(({ message }: Error) => ({ errors: message }));
    if ("errors" in answer) notify(`The program was not formatted.\n${answer.errors.split("\n\n", 1).join()}`);
    else if (answer.changes.length === 0) notify("The program is already formatted.");
    else if (view.state.doc === doc) view.dispatch({ changes: answer.changes, userEvent: "format" });
  }
}
