// The page's end of a worker.

import type { Answer, Arguments, Kind, Order, Report, Show } from "./protocol.ts";

/** Why a request has no answer, if `stop` ended it. */
export class Stopped extends Error {}

interface Pending {
  show: Show | undefined;
  resolve(answer: never): void;
  reject(reason: Error): void;
}

export async function loadModule(): Promise<WebAssembly.Module> {
  const response = await fetch("sl.wasm");
  if (!response.ok) throw new Error(`sl.wasm has the status ${response.status}`);
  // Streaming needs a media type that not every server gives.
  return WebAssembly.compile(await response.arrayBuffer());
}

export class Compiler {
  readonly #module: Promise<WebAssembly.Module>;
  readonly #seconds: number | undefined;
  #worker: { thread: Worker; send: Promise<(order: Order) => void> } | undefined;
  #pending: Pending[] = [];
  #watchdog: number | undefined;

  /** It gives a request up after so many seconds. */
  constructor(module: Promise<WebAssembly.Module>, seconds?: number) {
    this.#module = module;
    this.#seconds = seconds;
  }

  ask<K extends Kind>(kind: K, args: Arguments<K>, show?: Show): Promise<Answer<K>> {
    return new Promise((resolve, reject) => {
      const worker = (this.#worker ??= this.#start());
      this.#pending.push({ show, resolve, reject });
      worker.send.then(
        (send) => {
          if (this.#worker !== worker) return;
          send({ kind, args });
          if (this.#watchdog === undefined) this.#watch();
        },
        (error: Error) => this.stop(new Error(`error: the compiler could not be loaded: ${error.message}`)),
      );
    });
  }

  /** Ends the requests that are under way, even in an endless loop. */
  stop(reason: Error = new Stopped()): void {
    if (this.#pending.length === 0) return;
    this.#worker?.thread.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#pending.splice(0)) reject(reason);
    this.#watch();
  }

  #start() {
    const thread = new Worker("worker.js");
    const isCurrent = () => this.#worker?.thread === thread;
    thread.addEventListener("message", ({ data }: MessageEvent<Report>) => isCurrent() && this.#receive(data));
    thread.addEventListener("error", () => isCurrent() && this.stop(new Error("error: worker.js could not be run")));
    const send: (order: Order) => void = thread.postMessage.bind(thread);
    return { thread, send: this.#module.then((module) => (send(module), send)) };
  }

  #receive(report: Report): void {
    if ("stream" in report) return this.#pending[0]?.show?.(report.stream, report.text);
    const done = this.#pending.shift();
    this.#watch();
    if ("fault" in report) done?.reject(new Error(report.fault));
    else done?.resolve(report.answer as never);
  }

  /** Starts the time of the first pending request. */
  #watch(): void {
    clearTimeout(this.#watchdog);
    this.#watchdog = undefined;
    if (this.#seconds === undefined || this.#pending.length === 0) return;
    const giveUp = () => this.stop(new Error(`error: the check was given up after ${this.#seconds} seconds`));
    this.#watchdog = window.setTimeout(giveUp, this.#seconds * 1000);
  }
}

/** A function that has `work` done soon, and again afterwards if it is called meanwhile. */
export function coalesced(delay: number, work: () => Promise<void>): () => void {
  let [isWanted, isBusy] = [false, false];
  const start = () => {
    if (isBusy || !isWanted) return;
    isBusy = true;
    setTimeout(() => {
      isWanted = false;
      void work().finally(() => ((isBusy = false), start()));
    }, delay);
  };
  return () => ((isWanted = true), start());
}
