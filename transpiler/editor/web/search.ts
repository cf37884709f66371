// The search of the documentation pages. `npm run build` in `editors/` compiles it to `search.js`.

interface SearchEntry {
  name: string;
  owner: string;
  kind: string;
  signature: string;
  summary: string;
  link: string;
}

/** From `search-index.js`. */
declare const searchIndex: readonly SearchEntry[];

const MOST_RESULTS = 100;

/** Lower is better, and `Infinity` is no match. */
function rank(entry: SearchEntry, term: string): number {
  const name = entry.name.toLowerCase();
  const tests = [
    name === term,
    name.startsWith(term),
    `${entry.owner.toLowerCase()}::${name}`.includes(term) && (name.includes(term) || term.includes(":")),
    entry.signature.toLowerCase().includes(term),
    entry.summary.toLowerCase().includes(term),
  ];
  return tests.includes(true) ? tests.indexOf(true) : Infinity;
}

/** The entries that have every term of the query, the best first. */
function matches(query: string): SearchEntry[] {
  const terms = query.toLowerCase().split(/\s+/);
  return searchIndex
    .map((entry) => ({ entry, rank: terms.reduce((sum, term) => sum + rank(entry, term), 0) }))
    .filter((found) => found.rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_RESULTS)
    .map((found) => found.entry);
}

/** Strings become text, never markup. */
function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function result(entry: SearchEntry): HTMLElement {
  const code = element("code", "", element("b", "", entry.name), entry.signature);
  const place = element("span", "kind", entry.owner ? `${entry.kind} in ${entry.owner}` : entry.kind);
  const link = element("a", "result", code, " ", place, element("div", "", entry.summary));
  link.setAttribute("href", entry.link);
  return link;
}

function start(input: HTMLInputElement, results: HTMLElement, main: HTMLElement): void {
  const show = (): void => {
    const query = input.value.trim();
    const found = query ? matches(query).map(result) : [];
    results.replaceChildren(...(found.length > 0 ? found : [`Nothing matches “${query}”.`]));
    results.hidden = !query;
    main.hidden = !results.hidden;
  };
  const clear = (): void => {
    input.value = "";
    show();
  };
  input.addEventListener("input", show);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") results.querySelector("a")?.click();
  });
  // The place that a link leads to may be on this page, and must then be visible.
  document.addEventListener("click", (event) => {
    if (event.target instanceof Element && event.target.closest("a")) clear();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") clear();
    if (event.key === "/" && event.target !== input) {
      event.preventDefault();
      input.focus();
    }
  });
}

{
  const input = document.querySelector<HTMLInputElement>("#search");
  const results = document.querySelector<HTMLElement>("#results");
  const main = document.querySelector("main");
  if (input && results && main) start(input, results, main);
}
