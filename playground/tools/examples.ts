// Prints the examples as JSON: the tutorial's, the programs in `examples/`, and each word's.

import { readdirSync, readFileSync } from "node:fs";
import { Engine } from "../web/engine.ts";
import type { Example, File, Project, Word } from "../web/protocol.ts";

const root = new URL("../../", import.meta.url);
const read = (path: string) => readFileSync(new URL(path, root), "utf8");
const project = (code: string, given?: Partial<Project>): Project => ({ code, input: "", args: [], files: [], ...given });

/** A folder's program has its modules beside it. */
function modules(folder: string): File[] {
  const names = readdirSync(new URL(folder, root)).filter((name) => name.endsWith(".sl") && name !== "main.sl");
  return names.toSorted().map((name) => ({ name, text: read(`${folder}/${name}`) }));
}

/** What a program needs to show something. */
const GIVEN: Record<string, Partial<Project>> = {
  csv: {
    args: ["harvest.csv", "fruit", "kilos"],
    files: [{ name: "harvest.csv", text: "fruit,field,kilos\npear,north,12.5\nplum,north,4\npear,south,30\n" }],
  },
  json: { input: '{"name":"SL","typed":true,"words":["dup","swap",{"drop":null}]}\n' },
  wordfreq: {
    args: ["notes.txt", "3"],
    files: [{ name: "notes.txt", text: "A word takes values from the stack,\nand the word leaves values on the stack.\n" }],
  },
};

function programs(): Example[] {
  const entries = readdirSync(new URL("examples", root)).filter((name) => name !== "cargo");
  return entries.toSorted().map((entry) => {
    const [name, path] = [entry.replace(/\.sl$/, ""), `examples/${entry}`];
    const isFolder = name === entry;
    const files = [...(GIVEN[name]?.files ?? []), ...(isFolder ? modules(path) : [])];
    return { group: "Programs", name, project: project(read(isFolder ? `${path}/main.sl` : path), { ...GIVEN[name], files }) };
  });
}

function tutorial(): Example[] {
  return read("docs/tutorial.md")
    .split(/^## /m)
    .flatMap((section) => {
      const title = section.split("\n", 1).join();
      return Array.from(section.matchAll(/^```sl\n(.*?)^```\s+```(\w+)/gms), ([, code = "", result], index) => {
        const name = result === "error" ? `${title}: a mistake` : index > 0 ? `${title} ${index + 1}` : title;
        return { group: "Tutorial", name, project: project(code) };
      });
    });
}

function ofWord({ name, category, effect, description, example, input }: Word): Example {
  const lines = description.match(/\S.{0,66}(?=\s|$)|\S+/g) ?? [];
  const readsInput = /\b(input|read_line|read_all)\b/.test(example);
  const code = [`// ${name} ${effect}`, "//", ...lines.map((line) => `// ${line}`), "", example, ""].join("\n");
  return { group: `Words: ${category}`, name, project: project(code, { input: readsInput ? input : "" }) };
}

const engine = new Engine(new WebAssembly.Module(readFileSync(new URL("playground/dist/sl.wasm", root))));
const welcome = { group: "Start", name: "Welcome", project: project(read("playground/tools/welcome.sl")) };
console.log(JSON.stringify([welcome, ...tutorial(), ...programs(), ...engine.ask("words", {}).map(ofWord)]));
