// Serves `dist` as plain files, from a folder below the root, and opens it in Chromium.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";
import sirv from "sirv";
import { executablePath } from "../../editors/checks/chromium.ts";

const files = sirv(fileURLToPath(new URL("..", import.meta.url)), { dev: true });
const server = createServer(files).listen(0, "127.0.0.1");
await once(server, "listening");
export const home = `http://127.0.0.1:${(server.address() as AddressInfo).port}/dist/`;

const browser = await chromium.launch({ executablePath });
after(async () => {
  await browser.close();
  server.close();
});

/** It fails if the page has an error of its own, or loads anything from outside its folder. */
export async function withPage(work: (page: Page) => Promise<void>, options?: BrowserContextOptions): Promise<void> {
  const context = await browser.newContext({ viewport: { width: 1200, height: 680 }, ...options });
  const faults: string[] = [];
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => request.url().startsWith(home) || faults.push(request.url()));
  try {
    const page = await context.newPage();
    await page.goto(home);
    await page.waitForSelector(".stack-remark");
    await work(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}
