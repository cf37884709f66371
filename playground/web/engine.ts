// Calls the WebAssembly, and turns its traps into messages. `src/wasm.rs` is the other side.

import type { Answer, Arguments, Kind, Show } from "./protocol.ts";

const OUT_OF_MEMORY = "error: out of memory: the playground's limit is 512 MB\nnote: an endless recursion ends here too";
const TOO_DEEP = "error: stack overflow: the recursion or the nesting is too deep for the browser";

interface Exports {
  memory: WebAssembly.Memory;
  serve(length: number): void;
}

/** The request that is being served, and what has been heard of it. */
interface Call {
  request: Uint8Array;
  show: Show;
  reply?: string;
  panic?: string;
  lacksMemory?: true;
}

// Rust has no strings with half a surrogate pair.
const wellFormed = (_: string, value: unknown): unknown => (typeof value === "string" ? value.toWellFormed() : value);

export class Engine {
  readonly #module: WebAssembly.Module;
  #exports: Exports | undefined;
  #call: Call = { request: new Uint8Array(), show() {} };

  constructor(module: WebAssembly.Module) {
    this.#module = module;
  }

  /** Throws an error whose message is for the user. */
  ask<K extends Kind>(kind: K, args: Arguments<K>, show: Show = () => {}): Answer<K> {
    const request = new TextEncoder().encode(JSON.stringify({ kind, ...args }, wellFormed));
    const call: Call = (this.#call = { request, show });
    const exports = this.#exports ?? this.#instantiate();
    // An instance that has trapped or has run a program is not used again.
    this.#exports = undefined;
    try {
      exports.serve(request.length);
    } catch (trap) {
      throw new Error(explain(trap, call), { cause: trap });
    }
    if (!("conditions" in args)) this.#exports = exports;
    return JSON.parse(call.reply ?? "");
  }

  #instantiate(): Exports {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    const bytes = (at: number, length: number) => new Uint8Array(exports.memory.buffer, at, length);
    const text = (at: number, length: number) => decoder.decode(bytes(at, length));
    const page = {
      fetch_request: (at: number) => bytes(at, this.#call.request.length).set(this.#call.request),
      reply: (at: number, length: number) => void (this.#call.reply = text(at, length)),
      show: (isError: number, at: number, length: number) =>
        this.#call.show(isError ? "error" : "output", text(at, length)),
      panicked: (at: number, length: number) => void (this.#call.panic = text(at, length)),
      memory_refused: () => void (this.#call.lacksMemory = true),
      now: () => Date.now() / 1000,
    };
    const exports = new WebAssembly.Instance(this.#module, { page }).exports as unknown as Exports;
    return exports;
  }
}

function explain(trap: unknown, { panic, lacksMemory }: Call): string {
  if (lacksMemory || /^error: out of memory|capacity overflow/.test(panic ?? "")) return OUT_OF_MEMORY;
  if (panic?.startsWith("error: ")) return panic;
  // The browser's own stack ends with the first two. Ours lies lowest in memory, and so ends with the last.
  if (/call stack|too much recursion|out of bounds/i.test(String(trap))) return TOO_DEEP;
  return `error: the compiler has crashed, which is a bug in SL\n${panic ?? String(trap)}`;
}
