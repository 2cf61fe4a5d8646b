// The page: its controls, the tabs, and running.

import { Client, LONGEST_TEXT } from "./client.ts";
import { html } from "./drawing.ts";
import { Editor } from "./editor.ts";
import { decode, encode } from "./link.ts";
import type { Language, Program } from "./osier.ts";
import type { Stage } from "./outline.ts";
import { StageView } from "./stage.ts";

/** `build` takes these from the manual. */
declare const EXAMPLES: (Program & { page: string; title: string })[];

const byId = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;
const [languages, examples] = [byId<HTMLSelectElement>("language"), byId<HTMLSelectElement>("examples")];
const [output, panel, status, stopButton] = ["output", "stage", "status", "stop"].map(byId);
const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];

// Two workers, so that the editor is served while a program runs.
const tools = new Client(10);
const runner = new Client(30, (text) => print(text));
let [tab, timer, saving, drawings, runs] = [tabs[0], 0, 0, 0, 0];

const editor: Editor = new Editor(byId("editor"), tools, {
  changed() {
    if (editor.program.text !== EXAMPLES[Number(examples.value)]?.text) examples.value = "";
    languages.value = editor.program.language;
    if (stopButton.ariaDisabled === "true") status.textContent = "";
    stage.forget();
    [timer, saving].forEach(clearTimeout);
    [timer, saving] = [window.setTimeout(redraw, 150), window.setTimeout(save, 400)];
  },
  pointed: (offset) => stage.pointAt(offset),
});
const stage = new StageView(panel, editor);

async function redraw() {
  clearTimeout(timer);
  const [name, program] = [tab.dataset.stage as Stage | undefined, editor.program];
  if (!name) return;
  const asked = ++drawings;
  const result = await tools.ask(name, program);
  if (asked === drawings && name === tab.dataset.stage && editor.holds(program)) stage.show(name, result);
}

function choose(chosen: HTMLElement) {
  tab = chosen;
  for (const it of tabs) Object.assign(it, { ariaSelected: String(it === tab), tabIndex: it === tab ? 0 : -1 });
  [output.hidden, panel.hidden] = [tab !== tabs[0], tab === tabs[0]];
  panel.ariaLabel = tab.textContent;
  stage.forget();
  panel.replaceChildren();
  redraw();
}

/** In blocks of some lines, so that the browser lays out only those in sight. */
function print(text: string) {
  for (const [lines] of text.matchAll(/(?:[^\n]*\n|[^\n]+){1,200}/g)) {
    const last = output.lastChild?.lastChild as Text | undefined;
    if (last && !(last.length > 400 && last.data.endsWith("\n"))) last.appendData(lines);
    else output.append(html("div", "lines", lines));
  }
}

/** Ends any run, and forgets it. */
function clear() {
  runs++;
  runner.stop();
  output.replaceChildren();
  output.dataset.empty = "Ctrl+Enter runs the program.";
  [status.textContent, stopButton.ariaDisabled] = ["", "true"];
}

async function run() {
  clear();
  choose(tabs[0]);
  [status.textContent, stopButton.ariaDisabled] = ["Running…", "false"];
  const [own, started] = [runs, performance.now()];
  const result = await runner.ask("run", editor.program);
  if (own !== runs) return;
  runner.stop();
  if ("error" in result) output.append(html("div", "error", result.error));
  output.dataset.empty = "The program printed nothing.";
  output.scrollTop = output.scrollHeight;
  const outcome = "error" in result ? result.error.split("\n")[0] : `Done in ${Math.round(performance.now() - started)} ms.`;
  [status.textContent, stopButton.ariaDisabled] = [outcome, "true"];
}

async function format() {
  status.textContent = (await editor.format())?.split("\n")[0] ?? "Formatted.";
}

/** The address keeps up with the editor, so that a reload loses nothing. Tells whether the program fits. */
async function save(): Promise<boolean> {
  const program = editor.program;
  if (program.text.length > LONGEST_TEXT) return false;
  const fragment = await encode(program);
  if (editor.holds(program)) history.replaceState(null, "", fragment);
  return true;
}

async function share() {
  if (!(await save())) return void (status.textContent = "The program is too long for a link.");
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = "The link is copied, and is in the address bar.";
  } catch {
    status.textContent = "The link is in the address bar.";
  }
}

function open(program: Program) {
  clear();
  editor.program = program;
}

async function follow() {
  if (!location.hash) return;
  const program = await decode(location.hash);
  if (program) open(program);
  status.textContent = program
    ? "This program came with the link, and has not been run."
    : "The link is damaged, too long, or of a later version.";
}

const groups = new Map<string, HTMLOptGroupElement>();
for (const [index, { page, title }] of EXAMPLES.entries()) {
  if (!groups.has(page)) groups.set(page, Object.assign(document.createElement("optgroup"), { label: page }));
  groups.get(page)!.append(new Option(title, String(index)));
}
examples.append(...groups.values());
examples.onchange = () => open(EXAMPLES[Number(examples.value)]);
languages.onchange = () => open({ ...editor.program, language: languages.value as Language });

for (const [index, it] of tabs.entries()) {
  it.onclick = () => choose(it);
  it.onkeydown = ({ key }) => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[key];
    if (step === undefined) return;
    choose(tabs.at((index + step) % tabs.length)!);
    tab.focus();
  };
}

byId("run").onclick = run;
byId("format").onclick = format;
byId("share").onclick = share;
stopButton.onclick = () => runner.stop();
addEventListener("hashchange", follow);
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
  else if (event.code === "KeyF" && event.shiftKey && event.altKey) format();
  else if (event.key === "Escape" && !event.defaultPrevented) runner.stop();
  else return;
  event.preventDefault();
});

examples.value = "0";
open(EXAMPLES[0]);
clearTimeout(saving);
follow();
