// The page's end of a worker, which is replaced when it is stopped or takes too long.

import type { Failure, Program } from "./osier.ts";
import type { Job, Message, Results } from "./worker.ts";

/** Longer texts would keep the editor waiting. */
export const LONGEST_TEXT = 100_000;

// Not `compileStreaming`, which needs a server that knows the type of the file.
const compiled = fetch("osier.wasm").then(async (response) => {
  if (!response.ok) throw new Error(`status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
});

export class Client {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** For each action, the latest request. An earlier one that is still waiting is dropped. */
  private readonly latest = new Map<string, object>();
  private finish: ((result: Results[keyof Results] | Failure) => void) | undefined;

  constructor(
    private readonly seconds: number,
    private readonly print: (text: string) => void = () => {},
  ) {}

  ask<A extends keyof Results>(action: A, program: Program, offset = 0): Promise<Results[A] | Failure> {
    const request = { action, program, offset };
    this.latest.set(action, request);
    const perform = async () => {
      if (program.text.length > LONGEST_TEXT) return { error: `A program has at most ${LONGEST_TEXT} characters.` };
      const module = await compiled;
      return this.latest.get(action) === request ? this.send({ ...request, module }) : { error: "Stopped." };
    };
    const result = this.queue.then(perform).catch((error) => ({ error: `osier.wasm did not load: ${error}` }));
    this.queue = result;
    return result as Promise<Results[A] | Failure>;
  }

  /** Ends the worker, which frees its memory, and drops what is waiting. */
  stop() {
    this.latest.clear();
    this.abandon("Stopped.");
  }

  private abandon(error: string) {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.finish?.({ error });
  }

  private send(job: Job): Promise<Results[keyof Results] | Failure> {
    return new Promise((resolve) => {
      const expire = () => this.abandon(`Stopped at the limit of ${this.seconds} seconds.`);
      const timer = setTimeout(expire, this.seconds * 1000);
      this.finish = (result) => {
        clearTimeout(timer);
        this.finish = undefined;
        resolve(result);
      };
      this.worker ??= new Worker("worker.js");
      this.worker.onerror = () => this.abandon("worker.js did not load.");
      this.worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if ("output" in data) this.print(data.output);
        else if ("result" in data) this.finish?.(data.result);
        else this.abandon(`The browser stopped Osier: ${data.crash}`);
      };
      this.worker.postMessage(job);
    });
  }
}
