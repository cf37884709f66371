// The tab with a run's output, and how the run ended.

import { byId, make } from "./dom.ts";
import type { Ending, Outcome, Stream } from "./protocol.ts";

export type GoTo = (line: number, column: number) => void;

/** An error's text, in which each position in the main file leads there. */
export function errorReport(text: string, goTo: GoTo): HTMLElement {
  const parts = text.split(/((?<=\s)main\.sl:\d+:\d+)/).map((part, index) => {
    if (index % 2 === 0) return part;
    const [line = 1, column = 1] = part.split(":").slice(1).map(Number);
    const link = make("button", "link", part);
    link.addEventListener("click", () => goTo(line, column));
    return link;
  });
  return make("pre", "report", ...parts);
}

export function describeEnding(ending: Ending, goTo: GoTo): HTMLElement {
  if ("report" in ending) return errorReport(ending.report, goTo);
  return make("p", "faint", ending.kind === "exited" ? `Exited with status ${ending.status}.` : "Finished.");
}

export class Output {
  readonly #panel = byId("output");
  readonly #text = byId("output-text");
  readonly #ending = byId("output-ending");
  readonly #introduction = Array.from(this.#ending.children);
  readonly #goTo: GoTo;
  /** What has come since the last frame. */
  #waiting: [Stream, string][] = [];

  constructor(goTo: GoTo) {
    this.#goTo = goTo;
  }

  clear(): void {
    this.#waiting = [];
    this.#text.replaceChildren();
    this.#ending.replaceChildren(...this.#introduction);
  }

  start(): void {
    this.clear();
    this.#ending.replaceChildren(make("p", "faint", "Running…"));
  }

  readonly show = (stream: Stream, text: string): void => {
    const last = this.#waiting.at(-1);
    if (!last) requestAnimationFrame(() => this.#flush());
    if (last?.[0] === stream) last[1] += text;
    else this.#waiting.push([stream, text]);
  };

  finish({ ending, stack, written }: Outcome): void {
    const left = stack ? [make("h2", "", "Left on the stack"), make("pre", "left", stack)] : [];
    const files = written.map(({ name, text }) => make("details", "", make("summary", "", name), make("pre", "", text)));
    const heading = files.length > 0 ? [make("h2", "", "Written files")] : [];
    this.#flush(...left, ...heading, ...files, describeEnding(ending, this.#goTo));
  }

  /** For a run that has no outcome: `fault` has ended it, or else the user. */
  abandon(fault?: string): void {
    this.#flush(fault ? errorReport(fault, this.#goTo) : make("p", "faint", "Stopped."));
  }

  /** It follows the output's end, unless the reader has scrolled away from there. */
  #flush(...ending: HTMLElement[]): void {
    const panel = this.#panel;
    const follows = panel.scrollHeight - panel.scrollTop - panel.clientHeight < 80;
    for (const [stream, text] of this.#waiting.splice(0)) this.#text.append(make("span", stream, text));
    if (ending.length > 0) this.#ending.replaceChildren(...ending);
    // Of a long report, the start matters most.
    if (follows) panel.scrollTop = this.#ending.offsetTop - panel.offsetTop - panel.clientHeight / 2;
  }
}
