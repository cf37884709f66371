// Runs the corpus, each word's example and the page's examples in the page's own worker. Each is also
// compiled to Rust and stepped through, which must give the same output.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import type { Answer, Arguments, Ending, Example, Kind, Project, Report, Stream } from "../web/protocol.ts";
import { withPage } from "./browser.ts";
import { type Case, corpus } from "./cases.ts";

const conditions = { seed: 1, time: 1e9 };
const STEPS_INSPECTED = 300;

async function connect(page: Page) {
  const handle = await page.evaluateHandle(async () => {
    const worker = new Worker("worker.js");
    worker.postMessage(await WebAssembly.compileStreaming(fetch("sl.wasm")));
    return worker;
  });
  return async <K extends Kind>(kind: K, args: Arguments<K>) => {
    // As one string, since Playwright is slow to pass large arrays.
    const json = await handle.evaluate(
      (worker, order) =>
        new Promise<string>((resolve) => {
          const heard: Report[] = [];
          const listening = new AbortController();
          worker.addEventListener(
            "message",
            ({ data }) => {
              heard.push(data);
              if ("stream" in data) return;
              listening.abort();
              resolve(JSON.stringify(heard));
            },
            listening,
          );
          worker.postMessage(order);
        }),
      { kind, args } as { kind: string; args: object },
    );
    const reports: Report[] = JSON.parse(json);
    const last = reports.at(-1);
    if (!last || !("answer" in last)) throw new Error(`${kind}: ${JSON.stringify(last)}`);
    const writes = reports.flatMap((it): [Stream, string][] => ("stream" in it ? [[it.stream, it.text]] : []));
    return { answer: last.answer as Answer<K>, writes };
  };
}

type Ask = Awaited<ReturnType<typeof connect>>;

const textOf = (stream: Stream, writes: [Stream, string][]) => writes.map(([it, text]) => (it === stream ? text : "")).join("");
const statusOf = (ending: Ending) => ("status" in ending ? ending.status : "report" in ending ? 1 : 0);

async function check(ask: Ask, wanted: Case): Promise<void> {
  const { project } = wanted;
  const { answer, writes } = await ask("run", { project, conditions });
  const errors = textOf("error", writes) + ("report" in answer.ending ? `${answer.ending.report}\n` : "");
  assert.deepEqual(
    [textOf("output", writes), answer.stack, statusOf(answer.ending), errors === ""],
    [wanted.output, wanted.stack, wanted.status, wanted.errors.length === 0],
    `it gives\n${textOf("output", writes)}${errors}stack: ${answer.stack}`,
  );
  assert.deepEqual(wanted.errors.filter((text) => !errors.includes(text)), [], errors);
  assert.match(JSON.stringify((await ask("emit", { project })).answer), /^\{"rust":.*fn main/);
  await checkSteps(ask, project, textOf("output", writes), answer.ending);
}

async function checkSteps(ask: Ask, project: Project, output: string, ending: Ending): Promise<void> {
  const recording = (await ask("record", { project, conditions })).answer;
  const stepped = textOf("output", recording.output.map(([, stream, text]) => [stream, text]));
  assert.equal(stepped, recording.ending ? output : output.slice(0, stepped.length));
  // The passes may change which calls an error lists.
  const gist = (it: Ending) => ("report" in it ? it.report.split("\n", 2) : it);
  if (recording.ending) assert.deepEqual(gist(recording.ending), gist(ending));
  const states = (await ask("inspect", { project, conditions, from: 0, to: STEPS_INSPECTED })).answer;
  assert.equal(states.length > 0, recording.steps.length > 0);
}

test("the WebAssembly has at most 1.5 MB gzipped", () => {
  const { length } = gzipSync(readFileSync(new URL("../dist/sl.wasm", import.meta.url)));
  assert(length <= 1_500_000, `it has ${length} bytes`);
});

test("the corpus and each word's example", (context) =>
  withPage(async (page) => {
    const ask = await connect(page);
    const words = (await ask("words", {})).answer.map(
      ({ name, example, input, prints, leaves }): Case => ({
        name: `words: ${name}`,
        project: { code: example, input, args: [], files: [] },
        output: prints,
        stack: leaves,
        status: 0,
        errors: name === "eprint" ? ["working\n"] : [],
        skips: name === "extern" ? ["interpreter"] : [],
      }),
    );
    const all = [...corpus(), ...words];
    const cases = all.filter((it) => !it.skips.includes("interpreter"));
    const faults: string[] = [];
    let beyond = 0;
    for (const wanted of cases) {
      await check(ask, wanted).catch(({ message }: Error) => {
        // The browser's memory may end before the interpreter's stack does.
        if (wanted.errors.some((it) => it.includes("stack overflow")) && message.includes("out of memory")) beyond++;
        else faults.push(`=== ${wanted.name}\n${message.slice(0, 1000)}`);
      });
    }
    assert(faults.length === 0, faults.join("\n"));
    context.diagnostic(`${cases.length - beyond} of ${all.length} pass; ${all.length - cases.length} call Rust; ${beyond} recurse until the memory ends`);
  }));

test("the page's examples run, apart from those that show a fault", () =>
  withPage(async (page) => {
    const ask = await connect(page);
    const examples: Example[] = JSON.parse(readFileSync(new URL("../dist/examples.json", import.meta.url), "utf8"));
    const faulty = [];
    for (const { name, project } of examples) {
      if (statusOf((await ask("run", { project, conditions })).answer.ending) !== 0) faulty.push(name);
    }
    assert(examples.length > (await ask("words", {})).answer.length + 15);
    assert.deepEqual(faulty, ["Functions: a mistake", "extern"]);
  }));
