// Elements are only ever made here, from nodes and strings, so no text can become markup.

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element as T;
}

export function onClick(id: string, action: () => unknown): void {
  byId(id).addEventListener("click", () => void action());
}

/** The little of Markdown that a doc comment needs: fenced blocks, paragraphs and code. */
export function markdown(text: string): HTMLElement[] {
  // The compiler has written markup and unsafe links with these entities.
  const plain = (part: string) => part.replaceAll("&lt;", "<").replaceAll("&#91;", "[");
  const paragraph = (lines: string) =>
    make("p", "", ...lines.trim().split("`").map((part, index) => (index % 2 ? make("code", "", part) : plain(part))));
  return text
    .split(/^`{3,}.*\n?/m)
    .flatMap((part, index): HTMLElement[] =>
      index % 2 ? [make("pre", "", part.trimEnd())] : part.split("\n\n").filter((it) => it.trim()).map(paragraph),
    );
}

let noticeTimer: number | undefined;

/** Shows a message over the page for a while. */
export function notify(text: string): void {
  const notice = byId("notice");
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => notice.replaceChildren(), 3000 + 40 * Math.min(text.length, 200));
}
