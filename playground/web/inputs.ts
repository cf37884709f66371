// The tab with what a program is given: standard input, arguments and files.

import { byId, make, onClick } from "./dom.ts";
import type { File, Project } from "./protocol.ts";

type Given = Omit<Project, "code">;

export class Inputs {
  readonly #input = byId<HTMLTextAreaElement>("stdin");
  readonly #args = byId<HTMLTextAreaElement>("args");
  readonly #files = byId("files");
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = () => (this.#mark(), onChange());
    byId("input").addEventListener("input", this.#onChange);
    onClick("add-file", () => {
      const names = new Set(this.value.files.map((it) => it.name));
      let name = "data.txt";
      for (let number = 2; names.has(name); number++) name = `data${number}.txt`;
      this.#addFile({ name, text: "" }).select();
      this.#onChange();
    });
  }

  get value(): Given {
    const files = Array.from(this.#files.children, (row) => ({
      name: row.querySelector("input")?.value ?? "",
      text: row.querySelector("textarea")?.value ?? "",
    }));
    const args = this.#args.value;
    return { input: this.#input.value, args: args ? args.replace(/\n$/, "").split("\n") : [], files };
  }

  set value({ input, args, files }: Given) {
    this.#input.value = input;
    this.#args.value = args.join("\n") + (args.at(-1) === "" ? "\n" : "");
    this.#files.replaceChildren();
    for (const file of files) this.#addFile(file);
    this.#mark();
  }

  /** The tab says that there is something, which could otherwise go unseen. */
  #mark(): void {
    byId("input-tab").classList.toggle("filled", Object.values(this.value).some((it) => it.length > 0));
  }

  #addFile(file: File): HTMLInputElement {
    const plain = { spellcheck: false, autocapitalize: "off" };
    const name = Object.assign(make("input", ""), plain, { value: file.name, ariaLabel: "The file's name" });
    const text = Object.assign(make("textarea", ""), plain, { value: file.text, ariaLabel: "The file's text", rows: 6 });
    const remove = make("button", "", "Remove");
    const row = make("div", "file", name, remove, text);
    remove.addEventListener("click", () => {
      row.remove();
      byId("add-file").focus();
      this.#onChange();
    });
    this.#files.append(row);
    return name;
  }
}
