// What the page asks of the WebAssembly, and what comes back. `src/lib.rs` is the other side.

/** From and to, in UTF-16 units of the main file. */
export type Range = [number, number];

export interface File {
  name: string;
  text: string;
}

export interface Project {
  code: string;
  input: string;
  args: string[];
  files: File[];
}

export interface Conditions {
  seed: number;
  time: number;
}

export type Stream = "output" | "error";

export interface Change {
  from: number;
  to: number;
  insert: string;
}

export interface Analysis {
  problems: {
    range: Range;
    severity: "error" | "warning" | "hint";
    message: string;
    fix: { title: string; change: Change } | null;
  }[];
  /** A line's end, and the types on the stack there. */
  stacks: [number, string][];
  colours: [Range, string][];
}

export type Ending =
  | { kind: "finished" }
  | { kind: "exited"; status: number }
  | { kind: "refused" | "failed"; report: string };

export interface Outcome {
  ending: Ending;
  stack: string;
  written: File[];
}

export interface Recording {
  places: { range: Range; isEnd: boolean }[];
  steps: number[];
  levels: number[];
  output: [stepsBefore: number, Stream, string][];
  ending: Ending | null;
}

export interface Slot {
  name: string | null;
  type: string;
  text: string | null;
}

export interface State {
  slots: Slot[];
  hidden: number;
  calls: string[];
  depth: number;
}

export type Word = Record<
  "name" | "category" | "effect" | "description" | "example" | "input" | "leaves" | "prints",
  string
>;

type Edited = { project: Project };
type Started = Edited & { conditions: Conditions };

/** Each kind of request, with its arguments and its answer. */
interface Exchanges {
  words: [object, Word[]];
  analyse: [Edited, Analysis];
  complete: [
    Edited & { at: number },
    { range: Range; items: { label: string; text: string; detail: string; documentation: string | null }[] },
  ];
  hover: [Edited & { at: number }, { range: Range; markdown: string } | null];
  format: [Edited, { changes: Change[] } | { errors: string }];
  emit: [Edited, { rust: string } | { errors: string }];
  run: [Started, Outcome];
  record: [Started, Recording];
  inspect: [Started & { from: number; to: number }, State[]];
}

export type Kind = keyof Exchanges;
export type Arguments<K extends Kind> = Exchanges[K][0];
export type Answer<K extends Kind> = Exchanges[K][1];
export type Show = (stream: Stream, text: string) => void;

/** What the page sends a worker: the module first, and then requests. */
export type Order = WebAssembly.Module | { kind: Kind; args: Arguments<Kind> };
/** What comes back for a request: any output, and then an answer or a fault. */
export type Report = { stream: Stream; text: string } | { answer: unknown } | { fault: string };

export interface Example {
  group: string;
  name: string;
  project: Project;
}
