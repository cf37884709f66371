// One recorded run: where each kind of move leads, and the states, which are fetched as they are needed.

import type { Compiler } from "./compiler.ts";
import type { Conditions, Project, Recording, State, Stream } from "./protocol.ts";

export type Move = "start" | "backOver" | "back" | "into" | "over" | "out" | "end";

/** How many states one replay fetches. */
const WINDOW = 256;
const OUTPUT_SHOWN = 2000;

export class Trace {
  readonly #states = new Map<number, State>();

  constructor(
    readonly compiler: Compiler,
    readonly start: { project: Project; conditions: Conditions },
    readonly recording: Recording,
  ) {}

  get last(): number {
    return this.recording.steps.length - 1;
  }

  place(step: number) {
    return this.recording.places[this.recording.steps[step] ?? -1];
  }

  target(move: Move, step: number): number {
    const level = this.recording.levels[step] ?? 0;
    const seek = (direction: 1 | -1, deepest: number) => {
      let at = step + direction;
      while ((this.recording.levels[at] ?? -1) > deepest) at += direction;
      return Math.max(0, Math.min(at, this.last));
    };
    switch (move) {
      case "start":
        return 0;
      case "backOver":
        return seek(-1, level);
      case "back":
        return seek(-1, Infinity);
      case "into":
        return seek(1, Infinity);
      case "over":
        return seek(1, level);
      case "out":
        return seek(1, level - 1);
      case "end":
        return this.last;
    }
  }

  /** It has none if the program ends earlier once its values are shown, as a `to_str` may fail. */
  async state(step: number): Promise<State | undefined> {
    if (this.#states.size > 40 * WINDOW) this.#states.clear();
    // Large values cut a window short. Then it has to start at the step itself.
    if (!this.#states.has(step)) await this.#fetch(step - (step % WINDOW));
    if (!this.#states.has(step)) await this.#fetch(step);
    return this.#states.get(step);
  }

  async #fetch(from: number): Promise<void> {
    if (this.#states.has(from)) return;
    const states = await this.compiler.ask("inspect", { ...this.start, from, to: from + WINDOW });
    states.forEach((state, index) => this.#states.set(from + index, state));
  }

  /** The end of what has been written before a step. A program that has ended shows all at its last. */
  output(step: number): [Stream, string][] {
    const { output, ending } = this.recording;
    const shown: [Stream, string][] = [];
    let index = output.findLastIndex(([before]) => before <= step || (step === this.last && ending));
    for (let room = OUTPUT_SHOWN; index >= 0 && room > 0; index--) {
      const [, stream = "output", text = ""] = output[index] ?? [];
      shown.unshift([stream, text.length > room ? `…${text.slice(-room)}` : text]);
      room -= text.length;
    }
    return shown;
  }
}
