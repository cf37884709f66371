// The list of examples, which `tools/examples.ts` has gathered.

import { byId, make } from "./dom.ts";
import type { Example, Project } from "./protocol.ts";

/** Fills the list. Each group's examples stand together. */
export async function loadExamples(onChoose: (project: Project) => void): Promise<Example[]> {
  const examples: Example[] = await (await fetch("examples.json")).json();
  const list = byId<HTMLSelectElement>("examples");
  for (const [label, members] of Map.groupBy(examples, (it) => it.group)) {
    list.append(Object.assign(make("optgroup", "", ...members.map((it) => new Option(it.name))), { label }));
  }
  list.addEventListener("change", () => {
    const index = list.selectedIndex;
    // The list's first entry is its title.
    const example = examples[index - 1];
    if (example) onChoose(example.project);
    list.selectedIndex = index;
  });
  return examples;
}

/** The program is no longer the example that the list shows. */
export function forgetExample(): void {
  byId<HTMLSelectElement>("examples").selectedIndex = 0;
}
