// The tabs beside the editor. The arrow keys move between them.

import { byId } from "./dom.ts";

const NAMES = ["output", "steps", "rust", "input"] as const;
export type Tab = (typeof NAMES)[number];

/** Gives the function that selects a tab. */
export function tabs(onSelect: () => void): (tab: Tab) => void {
  const select = (chosen: Tab) => {
    for (const name of NAMES) {
      Object.assign(byId(`${name}-tab`), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
      byId(name).hidden = name !== chosen;
    }
    onSelect();
  };
  NAMES.forEach((name, index) => {
    const tab = byId(`${name}-tab`);
    tab.addEventListener("click", () => select(name));
    tab.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = step && NAMES.at((index + step) % NAMES.length);
      if (!next) return;
      select(next);
      byId(`${next}-tab`).focus();
    });
  });
  return select;
}
