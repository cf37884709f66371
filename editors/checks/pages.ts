// Opens the documentation pages of `examples/json` in Chromium, from `file://`, and tries their links
// and their search. `slc` must be on the PATH, and `chromium` there or in CHROMIUM. With a folder as its
// argument, it leaves screenshots there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { executablePath } from "./chromium.js";

const folder = mkdtempSync(join(tmpdir(), "sl pages "));
const url = (name: string): string => pathToFileURL(join(folder, name)).href;
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ viewport: { width: 1150, height: 900 } });
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith("file:") || faults.push(request.url()));
  const shoot = async (name: string): Promise<void> => {
    if (process.argv[2]) await page.screenshot({ path: join(process.argv[2], `${name}.png`) });
  };

  execFileSync("slc", ["doc", fileURLToPath(new URL("../../examples/json/main.sl", import.meta.url)), "-o", folder]);
  const [links, places] = [new Set<string>(), new Set<string>()];
  for (const name of readdirSync(folder).filter((it) => it.endsWith(".html"))) {
    await page.goto(url(name));
    await shoot(name);
    for (const link of await page.$$eval("a", (all) => all.map((it) => it.href))) links.add(link);
    for (const id of await page.$$eval("[id]", (all) => all.map((it) => it.id))) places.add(`${url(name)}#${id}`);
    places.add(url(name));
  }
  assert(links.size > 30);
  assert.deepEqual([...links].filter((link) => !places.has(link)), [], "these links lead nowhere");

  await page.goto(url("writer.html"));
  await page.click("pre >> text=Indented");
  await page.waitForURL(`${url("writer.html")}#union.Style.Indented`);

  await page.goto(url("index.html"));
  await page.keyboard.press("/");
  await page.keyboard.type("fault");
  await shoot("search");
  await page.keyboard.press("Enter");
  await page.waitForURL(`${url("cursor.html")}#struct.Fault`);
  await page.fill("#search", "no such thing");
  assert.match(await page.innerText("#results"), /Nothing matches/);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 400, height: 800 });
  await page.goto(url("value.html"));
  await shoot("narrow");
  assert(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "a narrow page scrolls sideways");

  const run = "document.title='ran'";
  const comment = `</script><script>${run}</script> <img src=x onerror="${run}"> [link](javascript:${run})`;
  writeFileSync(join(folder, "markup.sl"), `/// a ${comment}\n1 ::one const\n`);
  execFileSync("slc", ["doc", join(folder, "markup.sl"), "-o", folder]);
  await page.goto(url("index.html"));
  assert.match(await page.innerText("main"), /<script>.*<img.*javascript:/);
  await page.fill("#search", "one");
  assert.match(await page.innerText("#results"), /<script>/);
  assert.deepEqual([await page.title(), await page.locator("img, [href^=javascript]").count(), faults], ["markup", 0, []]);
  console.log(`ok: ${links.size} links, the search, and markup in a comment`);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
