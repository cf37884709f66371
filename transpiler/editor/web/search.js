"use strict";
const MOST_RESULTS = 100;
function rank(entry, term) {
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
function matches(query) {
    const terms = query.toLowerCase().split(/\s+/);
    return searchIndex
        .map((entry) => ({ entry, rank: terms.reduce((sum, term) => sum + rank(entry, term), 0) }))
        .filter((found) => found.rank < Infinity)
        .sort((a, b) => a.rank - b.rank)
        .slice(0, MOST_RESULTS)
        .map((found) => found.entry);
}
function element(tag, className, ...children) {
    const made = document.createElement(tag);
    made.className = className;
    made.append(...children);
    return made;
}
function result(entry) {
    const code = element("code", "", element("b", "", entry.name), entry.signature);
    const place = element("span", "kind", entry.owner ? `${entry.kind} in ${entry.owner}` : entry.kind);
    const link = element("a", "result", code, " ", place, element("div", "", entry.summary));
    link.setAttribute("href", entry.link);
    return link;
}
function start(input, results, main) {
    const show = () => {
        const query = input.value.trim();
        const found = query ? matches(query).map(result) : [];
        results.replaceChildren(...(found.length > 0 ? found : [`Nothing matches “${query}”.`]));
        results.hidden = !query;
        main.hidden = !results.hidden;
    };
    const clear = () => {
        input.value = "";
        show();
    };
    input.addEventListener("input", show);
    input.addEventListener("keydown", (event) => {
        if (event.key === "Enter")
            results.querySelector("a")?.click();
    });
    document.addEventListener("click", (event) => {
        if (event.target instanceof Element && event.target.closest("a"))
            clear();
    });
    document.addEventListener("keydown", (event) => {
        if (event.key === "Escape")
            clear();
        if (event.key === "/" && event.target !== input) {
            event.preventDefault();
            input.focus();
        }
    });
}
{
    const input = document.querySelector("#search");
    const results = document.querySelector("#results");
    const main = document.querySelector("main");
    if (input && results && main)
        start(input, results, main);
}
