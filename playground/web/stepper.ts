// The tab that steps through a recorded run.

import type { EditorView } from "@codemirror/view";
import { type Compiler, coalesced, Stopped } from "./compiler.ts";
import { byId, make, markdown } from "./dom.ts";
import { markWord } from "./editor.ts";
import { describeEnding, errorReport, type GoTo } from "./output.ts";
import type { Slot, State } from "./protocol.ts";
import type { Move, Trace } from "./trace.ts";

const KEYS: Record<string, Move> = {
  Home: "start",
  ArrowUp: "backOver",
  ArrowLeft: "back",
  ArrowRight: "into",
  ArrowDown: "over",
  o: "out",
  End: "end",
};

const count = (number: number) => number.toLocaleString("en");

function card({ name, type, text }: Slot, isNew = false): HTMLElement {
  const label = make("span", "type", ...(name === null ? [] : [make("b", "", name), " "]), type);
  return make("li", isNew ? "card new" : "card", make("span", "value", text ?? "?"), label);
}

export class Stepper {
  readonly #view: EditorView;
  readonly #language: Compiler;
  readonly #goTo: GoTo;
  readonly #slider = byId<HTMLInputElement>("step-slider");
  readonly #buttons = byId("step-moves").querySelectorAll("button");
  #trace: Trace | undefined;
  #step = 0;
  /** The stack that was drawn last, to tell what is new. */
  #drawn: string[] = [];

  constructor(view: EditorView, language: Compiler, goTo: GoTo) {
    this.#view = view;
    this.#language = language;
    this.#goTo = goTo;
    for (const button of this.#buttons) button.addEventListener("click", () => this.#move(button.value as Move));
    this.#slider.addEventListener("input", () => this.#go(this.#slider.valueAsNumber));
    byId("step-controls").addEventListener("keydown", (event) => {
      const move = KEYS[event.key];
      if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.#move(move);
    });
  }

  get isOpen(): boolean {
    return this.#trace !== undefined;
  }

  open(trace: Trace): void {
    const { ending } = trace.recording;
    if (trace.last < 0) {
      return this.close(ending && "report" in ending ? errorReport(ending.report, this.#goTo) : "There is no top-level code to step through.");
    }
    [this.#trace, this.#drawn, this.#slider.max] = [trace, [], String(trace.last)];
    byId("step-idle").replaceChildren();
    byId("step-session").hidden = false;
    byId("step-into").focus({ preventScroll: true });
    this.#go(0);
  }

  close(message: HTMLElement | string): void {
    this.#trace?.compiler.stop();
    this.#trace = undefined;
    byId("step-session").hidden = true;
    byId("step-idle").replaceChildren(typeof message === "string" ? make("p", "faint", message) : message);
    markWord(this.#view);
  }

  #move(move: Move): void {
    if (this.#trace) this.#go(this.#trace.target(move, this.#step));
  }

  #go(step: number): void {
    this.#slider.valueAsNumber = this.#step = step;
    byId("step-state").ariaBusy = "true";
    // A disabled button would lose the focus, and the keys with it.
    for (const it of this.#buttons) it.ariaDisabled = String(this.#trace?.target(it.value as Move, step) === step);
    this.#refresh();
  }

  readonly #refresh = coalesced(0, async () => {
    const [trace, step] = [this.#trace, this.#step];
    if (!trace) return;
    try {
      const [state, explanation] = await Promise.all([trace.state(step), this.#explain(trace, step)]);
      if (this.#trace === trace) this.#draw(trace, step, state, explanation);
    } catch (error) {
      if (this.#trace !== trace) return;
      this.close(error instanceof Stopped ? "Stopped." : errorReport((error as Error).message, this.#goTo));
    }
  });

  /** What the word is that runs next. */
  async #explain(trace: Trace, step: number): Promise<HTMLElement[]> {
    const { range: [from, to] = [0, 0], isEnd } = trace.place(step) ?? {};
    const { project } = trace.start;
    const text = project.code.slice(from, to);
    const say = (code: string, ...rest: (Node | string)[]) => [make("pre", "", code), make("p", "", ...rest)];
    if (isEnd) return text ? say(text, text === "]" ? "Gathers the values into an array." : "The block ends.") : [];
    if (text.startsWith("{")) return say("{ … }", "Pushes the block. A later word uses it.");
    if (text.startsWith("[")) return say("[ … ]", "Runs the words inside, and gathers what they push.");
    const hover = await this.#language.ask("hover", { project, at: from }).catch(() => null);
    // A hover's own picture of the stack comes last, and a literal has nothing else.
    const parts = markdown(hover?.markdown ?? "").filter((it) => !/^(before|after):/.test(it.textContent));
    const heading = parts[0]?.textContent ?? text.slice(0, 80);
    const isValue = parts.length === 0 || (parts.length === 1 && heading.startsWith(`${text}: `));
    return isValue ? say(heading, "Pushes this value.") : parts.slice(0, 2);
  }

  #draw(trace: Trace, step: number, state: State | undefined, explanation: HTMLElement[]): void {
    const { slots = [], hidden = 0, calls = [], depth = 0 } = state ?? {};
    const stack = slots.filter((it) => it.name === null);
    const keys = stack.map((it) => `${it.type} ${it.text}`);
    const firstNew = keys.findIndex((key, index) => key !== this.#drawn[index]);
    this.#drawn = keys;
    const cards = stack.map((slot, index) => card(slot, firstNew >= 0 && index >= firstNew));
    if (hidden > 0) cards.unshift(make("li", "faint", `${count(hidden)} more`));
    if (cards.length === 0) cards.push(make("li", "faint", state ? "empty" : "unknown, as showing a value has failed"));

    const { ending } = trace.recording;
    const end = ending ? describeEnding(ending, this.#goTo) : make("p", "faint", "The recording ends here, at its limit.");
    const callers = calls.toReversed().map((name) => make("li", "", name));
    const outer = depth > calls.length ? [make("li", "", `${count(depth - calls.length)} more`)] : [];

    byId("step-count").textContent = `Step ${count(step + 1)} of ${count(trace.last + 1)}${ending ? "" : "+"}`;
    fill("step-stack", cards);
    fill("step-next", explanation);
    fill("step-names", slots.filter((it) => it.name !== null).map((it) => card(it)));
    fill("step-calls", depth > 0 ? [make("li", "", "main.sl"), ...outer, ...callers] : []);
    fill("step-output", trace.output(step).map(([stream, text]) => make("span", stream, text)));
    fill("step-ending", step === trace.last ? [end] : []);
    byId("step-state").ariaBusy = String(step !== this.#step);
    markWord(this.#view, trace.place(step)?.range);
  }
}

function fill(id: string, children: HTMLElement[]): void {
  byId(id).replaceChildren(...children);
}
