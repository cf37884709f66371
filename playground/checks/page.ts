// Uses the page as a person would.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { deflateSync } from "node:zlib";
import type { Page } from "playwright-core";
import { home, withPage } from "./browser.ts";

const REMARKS = "[data-remark]";

/** Waits until the texts of all that the selector finds, joined by `|`, are as wanted. */
async function shows(page: Page, selector: string, wanted: string | RegExp): Promise<void> {
  const fits = (text: string) => (typeof wanted === "string" ? text === wanted : wanted.test(text));
  const deadline = Date.now() + 30_000;
  for (;;) {
    const text = await page.$$eval(
      selector,
      (all, isRemark) => all.map((it) => (isRemark ? it.getAttribute("data-remark") : it.textContent)).join("|"),
      selector === REMARKS,
    );
    if (fits(text)) return;
    assert(Date.now() < deadline, `${selector} shows ${JSON.stringify(text.slice(-300))}, not ${wanted}`);
    await sleep(30);
  }
}

async function write(page: Page, code: string): Promise<void> {
  await page.focus("#editor .cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(code);
}

async function run(page: Page, code: string): Promise<void> {
  await write(page, code);
  await page.click("#run");
}

const program = async (page: Page) => (await page.locator("#editor .cm-line").allTextContents()).join("\n");

async function shoot(page: Page, name: string): Promise<void> {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

test("an error shows in place, and its fix works", () =>
  withPage(async (page) => {
    await write(page, '"😀" 1\ndupe');
    await shows(page, ".cm-lintRange-error", "dupe");
    await shows(page, REMARKS, /^String i64\|unknown word `dupe`/);
    await page.hover(".cm-lintRange-error");
    await page.waitForSelector(".cm-diagnosticAction");
    await shoot(page, "error");
    await page.click(".cm-diagnosticAction");
    await shows(page, REMARKS, "String i64|String i64 i64");
    await write(page, "2");
    assert.equal(await program(page), "2");
  }));

test("completion, indentation, hover and formatting", () =>
  withPage(async (page) => {
    await write(page, '"ab"   ');
    await page.keyboard.type("up");
    await shows(page, "[role=option][aria-selected] .cm-completionLabel", "upper");
    await sleep(300);
    await shoot(page, "completion");
    await page.keyboard.press("Enter");
    await page.keyboard.type(" {\n1");
    assert.equal(await program(page), '"ab"   upper {\n    1\n}');
    await page.keyboard.press("Shift+Alt+F");
    await shows(page, "#editor .cm-line >> nth=0", /^"ab" {2}upper \{/);
    await page.hover("#editor .sl-builtin");
    await shows(page, ".cm-tooltip-hover", /upper \(String -- String\).*before: String/s);
  }));

test("a run has input, arguments, files and modules", () =>
  withPage(async (page) => {
    await page.click("#input-tab");
    await page.fill("#stdin", "Ada\n");
    await page.fill("#args", "two words\n-x");
    await page.click("#add-file");
    await page.fill(".file input", "greet.sl");
    await page.fill(".file textarea", '(String -- String) { "!" concat } ::loud fn ::loud ::greet export');
    await shoot(page, "input");
    await run(page, '::greet use\n"Who? " input greet::loud dup print "out.txt" write\nargs print "oh" eprint 7');
    await shows(page, "#output-ending", /Left on the stack7Written filesout.txtAda!Finished/);
    await shows(page, "#output-text", 'Who? Ada!\n["two words" "-x"]\noh\n');
    await shows(page, "#output-text .error", "oh\n");
    await shoot(page, "run");
  }));

test("output shows as it comes, and Stop ends an endless loop", () =>
  withPage(async (page) => {
    await run(page, '"started" print { true } { } while');
    await shows(page, "#output-text", "started\n");
    await write(page, "1.5 true");
    await shows(page, REMARKS, "f64 bool");
    await shows(page, "#output-ending", "Running…");
    await page.click("#stop");
    await shows(page, "#output-ending", "Stopped.");
    await page.keyboard.press("Control+Enter");
    await shows(page, ".left", "1.5 true");
  }));

test("each limit has its message, and an error leads to its place", () =>
  withPage(async (page) => {
    const limits: [string, RegExp][] = [
      ['{ true } { "more" print } while', /limit of 1 MB or 100,000 writes/],
      ['"x" 40 { dup concat } times length print', /out of memory/],
      ["(i64 -- i64) { 1 + deeper 1 + } ::deeper fn 0 deeper print", /endless/],
      ["(i64 --) { n: } ::A struct ::Stringifiable { (Self -- String) { 1 repeat to_str } to_str: } ::A impl 1 A print", /stack overflow/],
      ["[1 2]\n  7 at", /index 7 is out of range/],
    ];
    for (const [code, message] of limits) {
      await run(page, code);
      await shows(page, "#output .report", message);
    }
    await page.click("#output .link");
    await page.keyboard.insertText("drop 1 ");
    assert.equal(await program(page), "[1 2]\n  7 drop 1 at");
  }));

test("the Rust follows the text", () =>
  withPage(async (page) => {
    await page.click("#rust-tab");
    await shows(page, "#rust-code", /fn hypotenuse/);
    await shoot(page, "rust");
    await write(page, "(i64 -- i64) { 2 * } ::twice fn");
    await shows(page, "#rust-code", /fn twice\(\w+: i64\) -> i64/);
    await page.keyboard.insertText(" +");
    await shows(page, "#rust-note", /^error: `\+`/);
  }));

test("stepping goes both ways, into and over a call, by keyboard", () =>
  withPage(async (page) => {
    await write(page, '(i64 -- i64) { dup * } ::square fn\n3 "a" swap square print');
    await page.keyboard.press("Control+Shift+Enter");
    await shows(page, ".present-word", "3");
    const moves = [
      ["ArrowRight", '"a"', "3i64"],
      ["ArrowRight", "swap", '3i64|"a"String'],
      ["ArrowRight", "square", '"a"String|3i64'],
      ["ArrowRight", "dup", "3i64"],
      ["ArrowRight", "*", "3i64|3i64"],
      ["ArrowLeft", "dup", "3i64"],
      ["o", "print", '"a"String|9i64'],
      ["ArrowLeft", "}", "9i64"],
      ["ArrowRight", "print", '"a"String|9i64'],
      ["ArrowUp", "square", '"a"String|3i64'],
      ["ArrowDown", "print", '"a"String|9i64'],
      ["End", "", '"a"String'],
    ] as const;
    for (const [key, word, stack] of moves) {
      await page.keyboard.press(key);
      await shows(page, ".present-word", word);
      await shows(page, "#step-stack .card", stack);
    }
    await shows(page, "#step-output, #step-ending", "9\n|Finished.");
    await page.click("button[value=back]");
    await shows(page, "#step-output, #step-ending", "|");
    await write(page, "1");
    await shows(page, "#step-idle", /has changed/);
  }));

test("stepping passes over a long call, repeats chance, and ends at an error or its limit", () =>
  withPage(async (page) => {
    await write(page, "(i64 -- i64) { dup 2 < { } { dup 1 - fib swap 2 - fib + } if } ::fib fn\nrand 20 fib [1] 5 at");
    await page.click("#step");
    await shows(page, ".present-word", "rand");
    await page.keyboard.press("ArrowDown");
    await shows(page, "#step-stack .type", "f64");
    const chance = await page.innerText("#step-stack .value");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("ArrowDown");
    await shows(page, "#step-stack .value", `${chance}|6765`);
    await page.keyboard.press("End");
    await shows(page, ".present-word, #step-ending", /^at\|error: index 5/);

    await write(page, "0 { true } { 1 + } while");
    await page.click("#step");
    await shows(page, "#step-count", "Step 1 of 500,000+");
    await page.keyboard.press("End");
    await shows(page, "#step-stack .value, #step-ending", /^99999\|.*at its limit/);
  }));

test("a link carries the project, and opening it runs nothing", () =>
  withPage(async (page) => {
    await page.click("#input-tab");
    await page.fill("#stdin", "Zoë");
    await write(page, '"→ " input print');
    await page.click("#share");
    await shows(page, "#notice", /The link is/);
    const link = page.url();
    await withPage(async (other) => {
      await other.goto("about:blank");
      await other.goto(link);
      await shows(other, "#editor .cm-line", '"→ " input print');
      // Once it is checked, a run would have started its worker too.
      await other.waitForSelector(".stack-remark");
      await shows(other, "#output-text, #output-ending", /^\|\s*Run the program/);
      assert.equal(other.workers().length, 1);
      await other.click("#run");
      await shows(other, "#output-text", "→ Zoë\n");
    });
    const packed = (text: string) => `${home}#program=${deflateSync(text).toString("base64url")}`;
    const huge = JSON.stringify({ code: " ".repeat(5e6), input: "", args: [], files: [] });
    for (const damaged of [link.slice(0, -6), `${home}#program=%`, packed('{"code":1}'), packed(huge)]) {
      await page.goto("about:blank");
      await page.goto(damaged);
      await shows(page, "#notice", /damaged/);
      await shows(page, "#editor .cm-line", /^"→ " input print/);
    }
  }));

test("markup stays text", () =>
  withPage(async (page) => {
    const markup = "<img src=x onerror=alert(1)><u>hi</u>";
    await run(page, `/// ${markup}\n(-- String) { "${markup}" } ::tag fn\ntag print tag "<u>" write tag fail`);
    await shows(page, "#output .report", new RegExp("error: <img src=x"));
    await shows(page, "#output-text, summary", `${markup}\n|<u>`);
    await page.click("#step");
    await shows(page, "#step-next p", markup);
    await page.keyboard.press("ArrowDown");
    await shows(page, "#step-stack .value", `"${markup}"`);
    assert.equal(await page.locator("u, img[src=x]").count(), 0);
  }));

test("an example brings its input, and a draft outlasts the page", () =>
  withPage(async (page) => {
    await page.selectOption("#examples", "json");
    await page.click("#run");
    await shows(page, "#output-text", /"typed": true/);
    await page.selectOption("#examples", "rot");
    await page.click("#run");
    await shows(page, ".left", "'b' 'c' 'a'");
    assert.equal(await page.inputValue("#examples"), "rot");
    await write(page, "41 1 +");
    await page.reload();
    await shows(page, "#editor .cm-line", "41 1 +");
  }));

for (const colorScheme of ["light", "dark"] as const) {
  for (const [device, viewport] of Object.entries({ desktop: { width: 1200, height: 620 }, phone: { width: 360, height: 740 } })) {
    test(`it fits a ${device}, in ${colorScheme}`, () =>
      withPage(
        async (page) => {
          await shoot(page, `start-${device}-${colorScheme}`);
          await page.click("#step");
          await shows(page, "#step-count", /Step 1 /);
          for (let count = 0; count < 7; count++) await page.click("#step-into");
          await shows(page, "#step-stack .value", "16.0|3.0");
          await shoot(page, `stepper-${device}-${colorScheme}`);
          const overflows = (all: Element[]) => all.filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.id);
          assert.deepEqual(await page.$$eval("html, #steps, #editor .cm-scroller", overflows), []);
          const background = await page.$eval("body", (body) => getComputedStyle(body).backgroundColor);
          assert.equal(background === "rgb(255, 255, 255)", colorScheme === "light");
        },
        { viewport, colorScheme, deviceScaleFactor: 1.5 },
      ));
  }
}
