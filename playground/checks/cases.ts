// Reads `tests/corpus`, whose README gives the format.

import { readdirSync, readFileSync } from "node:fs";
import type { Project } from "../web/protocol.ts";

export interface Case {
  name: string;
  project: Project;
  output: string;
  stack: string;
  status: number;
  /** Texts that standard error must contain. */
  errors: string[];
  /** The ways in which it can't be run. */
  skips: string[];
}

const root = new URL("../../", import.meta.url);
const read = (path: string) => readFileSync(new URL(path, root), "utf8");

function splitOnce(text: string, separator: string): [string, string] {
  const [head = "", ...rest] = text.split(separator);
  return [head, rest.join(separator)];
}

function parse(topic: string, text: string): Case {
  const [name, source] = splitOnce(text.replace(/\n+$/, ""), "\n");
  const [code = "", ...sections] = source.split("\n--- ");
  const project: Project = { code: `${code}\n`, input: "", args: [], files: [] };
  const found: Case = { name: `${topic}: ${name}`, project, output: "", stack: "", status: 0, errors: [], skips: [] };
  code.split("\n").forEach((line, above) => {
    const cause = /^\/\/\s*\^ (.*)/.exec(line)?.[1]?.trim();
    if (line.includes("//> ")) found.output += `${splitOnce(line, "//> ")[1]}\n`;
    else if (cause) Object.assign(found, { status: 1, errors: [cause, `main.sl:${above}:${line.indexOf("^") + 1}\n`] });
  });
  for (const section of sections) {
    const [head, lines] = splitOnce(section, "\n");
    const [word, rest] = splitOnce(head, " ");
    if (word === "args") project.args = rest.split(" ");
    else if (word === "stdin") project.input = `${lines}\n`;
    else if (word === "file") project.files.push({ name: rest, text: `${lines}\n` });
    else if (word === "example") addExample(project, `examples/${rest}`);
    else if (word === "stack") found.stack = rest;
    else if (word === "status") found.status = Number(rest);
    else if (word === "stderr") found.errors.push(rest);
    else if (word === "skip") found.skips.push(rest);
    else throw new Error(`${found.name}: \`--- ${head}\` means nothing`);
  }
  return found;
}

function addExample(project: Project, path: string): void {
  project.code = read(path);
  const folder = /^(.*\/)main\.sl$/.exec(path)?.[1];
  const names = folder ? readdirSync(new URL(folder, root)) : [];
  project.files.push(...names.map((name) => ({ name, text: read(folder + name) })));
}

export function corpus(): Case[] {
  const files = readdirSync(new URL("tests/corpus", root)).filter((name) => name.endsWith(".cases"));
  return files.flatMap((file) => {
    const texts = read(`tests/corpus/${file}`).replaceAll("\r\n", "\n").split("\n=== ").slice(1);
    return texts.map((text) => parse(file.replace(".cases", ""), text));
  });
}
