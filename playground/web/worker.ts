// Serves the page's requests, one after the other.

import { Engine } from "./engine.ts";
import type { Order, Report } from "./protocol.ts";

const report: (message: Report) => void = postMessage;
let engine: Engine;

addEventListener("message", ({ data }: MessageEvent<Order>) => {
  if (!("kind" in data)) {
    engine = new Engine(data);
    return;
  }
  try {
    report({ answer: engine.ask(data.kind, data.args, (stream, text) => report({ stream, text })) });
  } catch (error) {
    report({ fault: (error as Error).message });
  }
});
