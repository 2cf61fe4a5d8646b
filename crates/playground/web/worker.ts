// All of Osier's work is done here, off the page's thread. Offsets that leave are the editor's.

import { type Answers, type Failure, instantiate, type Osier, type Program } from "./osier.ts";
import { type Outline, outline, type Stage } from "./outline.ts";
import { Places, type Range } from "./places.ts";

export type Results = Pick<Answers, "run" | "complete" | "indent" | "format"> &
  Record<Stage, Outline> & {
    check: { diagnostics: (Range & { severity: "error" | "warning"; message: string })[] };
    highlight: { tokens: (Range & { kind: string })[] };
  };

export interface Job {
  module: WebAssembly.Module;
  action: keyof Results;
  program: Program;
  offset: number;
}

export type Message = { output: string } | { result: Results[keyof Results] | Failure } | { crash: string };

const send = (message: Message) => postMessage(message);

// A running program lets no timer fire, so each print is sent at once, in case an endless loop follows it.
// Only a flood is gathered, lest its messages crowd out the page's own events.
const [BURST, PAUSE_MS] = [2000, 20];
let [unsent, messages, lastSent] = ["", 0, 0];

function print(text: string) {
  unsent += text;
  if (messages < BURST || performance.now() - lastSent > PAUSE_MS) flush();
}

function flush() {
  if (unsent) send({ output: unsent });
  [unsent, messages, lastSent] = ["", messages + 1, performance.now()];
}

function perform(osier: Osier, { action, program, offset }: Job): Results[keyof Results] | Failure {
  if (action === "run" || action === "complete" || action === "indent" || action === "format") {
    return osier(action, program, new TextEncoder().encode(program.text.slice(0, offset)).length);
  }
  const answer = osier(action === "highlight" ? "tokens" : action, program);
  if ("error" in answer) return answer;
  const places = new Places(program.text);
  if ("diagnostics" in answer) {
    const place = (it: { start: number; end: number }) => places.range(it) ?? { from: 0, to: 0 };
    return { diagnostics: answer.diagnostics.map((it) => ({ ...it, ...place(it) })) };
  }
  if (action === "highlight" && "tokens" in answer) {
    // Chromium takes minutes to edit a line with thousands of coloured pieces.
    const tokens = answer.tokens.filter((it) => it.kind !== "whitespace" && it.span.column <= 300);
    // A name after an opening bracket is an operator.
    const isHead = (index: number) => tokens[index].kind === "symbol" && tokens[index - 1]?.text === "(";
    const kind = (index: number) => (program.language !== "cell" && isHead(index) ? "head" : tokens[index].kind);
    return { tokens: tokens.map((it, index) => ({ ...places.range(it.span)!, kind: kind(index) })) };
  }
  return outline(answer, places);
}

let osier: Osier | undefined;

onmessage = async ({ data: job }: MessageEvent<Job>) => {
  try {
    osier ??= await instantiate(job.module, print);
    const result = perform(osier, job);
    flush();
    send({ result });
  } catch (error) {
    flush();
    send({ crash: String(error) });
  }
};
