// Joins the parts of the page.

import { EditorView } from "@codemirror/view";
import { Compiler, loadModule, Stopped } from "./compiler.ts";
import { byId, notify, onClick } from "./dom.ts";
import { createEditor, goTo } from "./editor.ts";
import { forgetExample, loadExamples } from "./examples.ts";
import { Inputs } from "./inputs.ts";
import { Language } from "./language.ts";
import { errorReport, Output } from "./output.ts";
import type { Project } from "./protocol.ts";
import { rustTab } from "./rust.ts";
import { Stepper } from "./stepper.ts";
import { fromFragment, loadDraft, saveDraft, toFragment } from "./storage.ts";
import { tabs } from "./tabs.ts";
import { Trace } from "./trace.ts";

const module = loadModule();
/** One worker checks and one runs, so an endless loop doesn't hold up the editor. */
const [checker, runner] = [new Compiler(module, 15), new Compiler(module)];

const project = (): Project => ({ code: view.state.doc.toString(), ...inputs.value });
const showPosition = (line: number, column: number) => goTo(view, line, column);

const language = new Language(checker, project);
const onEdit = EditorView.updateListener.of(({ docChanged }) => docChanged && queueMicrotask(changed));
const view = createEditor(byId("editor"), [language.extension, onEdit]);
const inputs = new Inputs(changed);
const output = new Output(showPosition);
const stepper = new Stepper(view, checker, showPosition);
const analyse = language.analyser(view);
const updateRust = rustTab(checker, project);
const selectTab = tabs(updateRust);

/** The project as an example or a link gave it. */
let loaded = "";
let activity: "running" | "recording" | undefined;

function updateStop(): void {
  byId("stop").ariaDisabled = String(!activity && !stepper.isOpen);
}

function changed(): void {
  if (activity === "recording") runner.stop();
  if (stepper.isOpen) stepper.close("The program has changed. Press Step to go through it again.");
  updateStop();
  analyse();
  updateRust();
  if (JSON.stringify(project()) === loaded) return;
  loaded = "";
  saveDraft(project());
  forgetExample();
  forgetLink();
}

function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function load({ code, ...given }: Project): void {
  runner.stop();
  output.clear();
  inputs.value = given;
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: code }, selection: { anchor: 0 }, scrollIntoView: true });
  loaded = JSON.stringify(project());
  changed();
}

/** Ends what is running, and starts `work` once that has tidied up. */
async function occupy(kind: typeof activity, work: (start: Trace["start"]) => Promise<void>): Promise<void> {
  runner.stop();
  await new Promise((resolve) => setTimeout(resolve));
  activity = kind;
  updateStop();
  await work({ project: project(), conditions: { seed: Math.floor(Math.random() * 2 ** 32), time: Date.now() / 1000 } });
  activity = undefined;
  updateStop();
}

const run = () =>
  occupy("running", async (start) => {
    if (stepper.isOpen) stepper.close("Press Step to go through the program.");
    selectTab("output");
    output.start();
    await runner.ask("run", start, output.show).then(
      (outcome) => output.finish(outcome),
      (error: Error) => output.abandon(error instanceof Stopped ? undefined : error.message),
    );
  });

const step = () =>
  occupy("recording", async (start) => {
    selectTab("steps");
    stepper.close("Recording…");
    await runner.ask("record", start).then(
      (recording) => stepper.open(new Trace(runner, start, recording)),
      (error: Error) => stepper.close(error instanceof Stopped ? "Stopped." : errorReport(error.message, showPosition)),
    );
  });

function stop(): void {
  runner.stop();
  if (stepper.isOpen) stepper.close("Stopped.");
  updateStop();
}

async function share(): Promise<void> {
  try {
    history.replaceState(null, "", await toFragment(project()));
  } catch (error) {
    return notify((error as Error).message);
  }
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied. It holds the program, its input and its files.");
  } catch {
    notify("The link is in the address bar. It holds the program, its input and its files.");
  }
}

/** Says whether the address has a project. It is only shown, and never run. */
async function openLink(): Promise<boolean> {
  const shared = await fromFragment(location.hash).catch(() => notify("This link is damaged, cut short or too large."));
  if (shared) load(shared);
  forgetExample();
  return Boolean(shared);
}

async function main(): Promise<void> {
  const format = () => language.format(view);
  Object.entries({ run, step, stop, format, share }).forEach(([id, action]) => onClick(id, action));
  const onKey = (event: KeyboardEvent) => {
    const isCommand = event.ctrlKey || event.metaKey;
    const action =
      (isCommand && event.key === "Enter" && (event.shiftKey ? step : run)) ||
      (isCommand && event.key === "." && stop) ||
      (event.altKey && event.shiftKey && event.code === "KeyF" && format);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    void action();
  };
  addEventListener("keydown", onKey, { capture: true });
  addEventListener("hashchange", () => void openLink());

  const examples = loadExamples((chosen) => (forgetLink(), load(chosen))).catch(() => {
    notify("The examples could not be loaded. The page needs a web server.");
    return [];
  });
  if (await openLink()) return;
  const first = loadDraft() ?? (await examples)[0]?.project;
  if (first && view.state.doc.length === 0) load(first);
}

void main();
