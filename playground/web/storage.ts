// Keeps a project in a link's fragment, which no server sees, or in the browser as a draft.

import type { File, Project } from "./protocol.ts";

const PREFIX = "#program=";
const MOST_BYTES = 1_000_000;
const MOST_FILES = 100;
const DRAFT = "sl-playground-draft";

function parse(json: string): Project {
  const { code, input, args, files } = JSON.parse(json);
  const isText = (it: unknown) => typeof it === "string";
  const isFile = (it: Partial<File> | null) => isText(it?.name) && isText(it?.text);
  if (![code, input].every(isText) || !args.every(isText) || !files.every(isFile) || files.length > MOST_FILES) {
    throw new Error("it is no project");
  }
  return { code, input, args, files };
}

export async function toFragment(project: Project): Promise<string> {
  const json = new Blob([JSON.stringify(project)]);
  if (json.size > MOST_BYTES || project.files.length > MOST_FILES) {
    throw new Error("A link can hold at most 1 MB, in at most 100 files.");
  }
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Gives nothing for a fragment of another kind, and throws if it is damaged. */
export async function fromFragment(fragment: string): Promise<Project | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const packed = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  // A short link could unpack to gigabytes.
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      if ((size += chunk.length) > MOST_BYTES) throw new Error("it is too large");
      controller.enqueue(chunk);
    },
  });
  const bytes = new Blob([Uint8Array.from(packed, (char) => char.charCodeAt(0))]).stream();
  return parse(await new Response(bytes.pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded)).text());
}

export function saveDraft(project: Project): void {
  try {
    localStorage.setItem(DRAFT, JSON.stringify(project));
  } catch {
    // The storage is full or forbidden. The page works without it.
  }
}

export function loadDraft(): Project | undefined {
  try {
    return parse(localStorage.getItem(DRAFT) ?? "");
  } catch {
    return undefined;
  }
}
