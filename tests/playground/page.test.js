// The built playground, used as a visitor would, from a file server on this machine.

import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { deflateRawSync } from "node:zlib";
import puppeteer from "puppeteer-core";

const [SITE, SHOTS] = ["../../target/playground-site", "../../target/playground-screenshots"];
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

/** A link of the first version, which must open for ever. */
const STORED_LINK = "#v1/zlisp/0ygoylNQOrdbwSbJTklBQ1vBUMFIUxMA";

let server, address, browser, page, problems;

before(async () => {
  // From a folder, as on a site that has other pages too.
  server = createServer((request, response) => {
    const file = readdirSync(SITE).find((it) => request.url === `/play/${it}`);
    response.writeHead(file ? 200 : 404, { "content-type": TYPES[extname(request.url)] ?? "application/octet-stream" });
    response.end(file && readFileSync(`${SITE}/${file}`));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  address = `http://127.0.0.1:${server.address().port}/play/`;
  // Chromium does not start as root, as in a container, with its sandbox on.
  const args = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  browser = await puppeteer.launch({ executablePath: process.env.CHROMIUM, pipe: true, args });
  page = await browser.newPage();
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (it) => it.url().startsWith(address) || it.url().startsWith("data:") || problems.push(it.url()));
  mkdirSync(SHOTS, { recursive: true });
});

after(async () => {
  await browser?.close();
  server.close();
});

beforeEach(async () => {
  problems = [];
  await page.setViewport({ width: 1100, height: 620 });
  await scheme("light");
  await visit("");
});

afterEach(() => assert.deepEqual(problems, []));

async function visit(fragment) {
  await page.goto("about:blank");
  await page.goto(`${address}index.html${fragment}`);
}

const scheme = (value) => page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
const shoot = (name) => page.screenshot({ path: `${SHOTS}/${name}.png` });
const texts = (selector) => page.$$eval(selector, (all) => all.map((it) => it.textContent));
const text = async (selector) => (await texts(selector)).join("");
const source = async () => (await texts(".cm-line")).join("\n");
const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

/** Waits until `read`, or the text of the elements that it selects, gives what is `expected`. */
async function sees(read, expected) {
  for (const end = Date.now() + 45_000; ; await new Promise((later) => setTimeout(later, 25))) {
    const found = await (typeof read === "string" ? text(read) : read());
    try {
      return expected instanceof RegExp ? assert.match(found, expected) : assert.deepEqual(found, expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

async function press(...keys) {
  for (const key of keys) await page.keyboard.down(key);
  for (const key of keys.reverse()) await page.keyboard.up(key);
}

async function type(program) {
  await page.focus(".cm-content");
  await press("Control", "a");
  await page.keyboard.type(program);
}

async function paste(program) {
  await page.focus(".cm-content");
  await press("Control", "a");
  await page.keyboard.sendCharacter(program);
}

async function run(program) {
  if (program) await paste(program);
  await page.click("#run");
  await sees("#status", /^(?!Running)./);
  return text("#output");
}

async function show(stage) {
  await page.click(`[data-stage=${stage}]`);
  await page.waitForSelector("#stage .node");
}

test("a typed program runs", async () => {
  await type('(display "hello") (* 6 7) (values 1 "a")');
  await press("Control", "Enter");
  await sees("#output", 'hello\n=> 42\n=> 1\n=> "a"\n');
  await sees(".cm-line .token-number", "671");
});

test("an error is underlined as one types, and reported by a run", async () => {
  await paste('(define (area w h) (* w h)) "λ😀"\n(display (aera 3 4))');
  await sees(".cm-lintRange-error", "aera");
  assert.match(await run(), /`aera` is not defined[^]*program:2:11[^]*did you mean `area`/);
  await page.hover(".cm-lintRange-error");
  await sees(".cm-diagnostic", /did you mean `area`/);
  await shoot("error");
});

test("Stop ends a loop and keeps its output, and the editor works meanwhile", async () => {
  await paste('(display "started") (let spin () (spin))');
  await page.click("#run");
  await sees("#output", "started");
  await paste("(oops)");
  await sees(".cm-lintRange-error", "oops");
  await page.click("#stop");
  await sees("#output", "startedStopped.");
  assert.equal(await run("(+ 1 2)"), "=> 3\n");
});

test("a loop that nobody stops meets the limit of time", async () => {
  assert.equal(await run("(let spin () (spin))"), "Stopped at the limit of 30 seconds.");
});

test("output, values, memory and nesting have limits, and there are no files", async () => {
  const cut = "Stopped at the limit of 100000 bytes of output.";
  assert.equal(await run('(let flood () (display "x\\n") (flood))'), "x\n".repeat(50_000) + cut);
  assert.equal(await run("(string->symbol (make-string 200000 #\\x))"), "=> ".padEnd(100_000, "x") + cut);
  assert.match(await run("(let more ((all '())) (more (cons (make-vector 1000000 0) all)))"), /osier::limit::memory/);
  assert.match(await run("(".repeat(5000) + ")".repeat(5000)), /^error\[osier::.*deep/);
  assert.match(await run('(open-input-file "a")'), /osier::run::denied[^]*a limit of the playground/);
  assert.match(await run(`(cond ${"((read) 1) ".repeat(300)})`), /code_depth[^]*each clause/);
  assert.ok((await run("(error (make-string 1000000 #\\x))")).length < 101_000);
  assert.equal(await run("(list (eof-object? (read-line)) (> (current-second) 1e9))"), "=> (#t #t)\n");
});

test("a macro that never ends is an error in the editor", async () => {
  await paste("(define-macro (spin) (let again () (again))) (spin)");
  await page.waitForSelector(".cm-lintRange-error, .cm-lintPoint-error");
  await press("Control", "Shift", "KeyM");
  await sees(".cm-panel-lint", /fuel/);
});

test("markup stays text everywhere", async () => {
  const markup = "<script>document.title=1</script><img src=x>";
  assert.match(await run(`(display "${markup}") (error "${markup}")`), /^<script>.*<img src=x>error.*<script>/);
  for (const stage of ["tokens", "data", "trees", "bytecode"]) {
    await show(stage);
    assert.match(await text("#stage"), /<script>/);
    assert.equal(await page.$("main script, section img"), null);
  }
  assert.equal(await page.title(), "Osier playground");
});

test("a shared link holds the program and its language, and does not run it", async () => {
  await page.select("#language", "cell");
  await paste('print("é😀");');
  await page.click("#share");
  await sees("#status", /address bar/);
  await visit(await page.evaluate(() => location.hash));
  await sees(source, 'print("é😀");');
  await sees(".cm-line .token-string", '"é😀"');
  assert.match(await text("#status"), /has not been run/);
  assert.equal(await text("#output"), "");
  assert.equal(await run(), "é😀\n=> None\n");
});

test("a reload keeps the program, and undoing brings back its language", async () => {
  await paste("#\\space");
  await sees(() => page.evaluate(() => location.hash), /^#v1/);
  await page.reload();
  await sees(source, "#\\space");
  await show("data");
  assert.match(await text("#stage"), /#\\space/);
  await page.select("#examples", await page.$eval("[label=Cell] option", (it) => it.value));
  await page.focus(".cm-content");
  await press("Control", "z");
  assert.equal(await page.$eval("#language", (it) => it.value), "scheme");
  assert.equal(await run(), "=> #\\space\n");
  await page.focus(".cm-content");
  await press("Control", "/");
  await sees(source, ";; #\\space");
});

test("a stored link opens, and a bad one says so", async () => {
  await visit(STORED_LINK);
  await sees(source, '(prn "λ <b>" (+ 1 2))');
  assert.equal(await page.$eval("#language", (it) => it.value), "zlisp");
  const long = `#v1/scheme/${deflateRawSync("x".repeat(200_000)).toString("base64url")}`;
  for (const bad of [STORED_LINK.slice(0, -9), STORED_LINK.replace("v1", "v2"), long]) {
    await visit(bad);
    await sees("#status", /damaged, too long, or of a later version/);
  }
});

test("completion, indentation and the formatter", async () => {
  await type("(string-upc");
  // A list that is out of date takes no keys.
  await sees(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) li", "string-upcase");
  await press("ArrowDown");
  await sees(".cm-completionInfo", /upper case/);
  await shoot("completion");
  await press("Tab");
  await sees(source, "(string-upcase");
  await type("(if (odd? 1)\n");
  await sees(source, "(if (odd? 1)\n    ");
  await paste("(define   (f x)\nx\n)");
  await page.click("#format");
  await sees(source, "(define (f x)\n  x)\n");
  await paste("(define");
  await page.click("#format");
  await sees("#status", /^error\[osier::read/);
});

test("each stage points at the text, and the text at each stage", async () => {
  await paste('(define (f x) "λ😀" (if x (car x) 17))');
  const cases = [
    ["tokens", "number 17", "17"],
    ["data", "symbol car", "car"],
    ["trees", "else Literal 17", "17"],
    ["bytecode", "Car r", "(car x)"],
  ];
  for (const [stage, label, piece] of cases) {
    await show(stage);
    await page.hover(`#stage [aria-label*="${label}"]`);
    await sees("#editor .marked", piece);
    await page.hover("#editor .token-open");
    await sees("#editor .marked", stage === "tokens" ? "(" : /^\(define/);
    await page.hover(stage === "data" || stage === "bytecode" ? "#editor ::-p-text(car)" : "#editor .token-number");
    await sees(() => page.$eval("#stage .marked", (it) => it.ariaLabel), new RegExp(label));
    await shoot(stage);
  }
});

test("a stage shows its error, and cuts what is too large", async () => {
  await paste("(if)");
  await page.click("[data-stage=trees]");
  await sees("#stage .error", /osier::syntax::malformed/);
  await paste(`(list ${"1 ".repeat(4000)})`);
  await sees("#stage .note", /Only a part/);
});

test("the keyboard reaches everything", async () => {
  await paste("(+ 1 2)");
  await page.focus("#language");
  const stops = [];
  while (stops.length < 7) stops.push(await press("Tab").then(focused));
  assert.deepEqual(stops, ["Examples", "Run", "Stop", "Format", "Share", "Program", "Output"]);
  for (let tab = 0; tab < 3; tab++) await press("ArrowRight");
  await page.waitForSelector("#stage svg");
  for (const key of ["Tab", "End", "ArrowUp"]) await press(key);
  await sees("#editor .marked", "1");
  await press("Enter");
  await page.keyboard.type("(let spin () (spin))");
  await press("Control", "Enter");
  await sees("#status", "Running…");
  await sees(() => press("Escape").then(() => text("#output")), "Stopped.");
});

test("every example runs, and shows its stages", async () => {
  const examples = await page.$$eval("#examples optgroup option", (all) => all.map((it) => [it.value, it.text]));
  const [languages, lacking] = [new Set(), []];
  for (const [value, title] of examples) {
    await page.select("#examples", value);
    languages.add(await page.$eval("#language", (it) => it.value));
    await run();
    assert.equal(await text("#output .error"), "", title);
    for (const stage of ["tokens", "data", "trees", "bytecode"]) {
      await page.click(`[data-stage=${stage}]`);
      await page.waitForSelector("#stage > *");
      if (await page.$("#stage .error")) lacking.push(`${title}: ${stage}`);
    }
  }
  // Its macro calls one of its procedures, and a dump runs no definitions.
  assert.deepEqual(lacking, ["syntax-case (2): trees", "syntax-case (2): bytecode"]);
  assert.deepEqual([...languages], ["scheme", "zlisp", "cell"]);
});

test("it fits a narrow screen, in dark and in light", async () => {
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await show("trees");
  await shoot("first");
  await page.setViewport({ width: 940, height: 560 });
  await paste("(define (fib n)\n  (if (< n 2)\n      n\n      (+ (fib (- n 1))\n         (fib (- n 2)))))");
  await sees("#stage", /fib/);
  await page.hover('#stage [aria-label="test Call"]');
  await sees("#editor .marked", "(< n 2)");
  await shoot("readme");
  assert.equal(await paper(), "rgb(255, 255, 255)");
  await page.setViewport({ width: 360, height: 700 });
  await scheme("dark");
  assert.equal(await paper(), "rgb(22, 25, 29)");
  const isOutside = (all) => all.some((it) => it.getBoundingClientRect().right > innerWidth);
  assert.equal(await page.$$eval("button, select, #editor, #stage", isOutside), false);
  await shoot("narrow-dark");
});
