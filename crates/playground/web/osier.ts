// The WebAssembly module, as a function from requests to answers. `../src/lib.rs` is the other side.

export type Language = "scheme" | "zlisp" | "cell";

export interface Program {
  language: Language;
  text: string;
}

/** Here all offsets count the bytes of UTF-8. */
export interface Span {
  start: number;
  end: number;
  line: number;
  column: number;
}

export interface Datum {
  kind: string;
  span: Span | null;
  value?: string | boolean | unknown[];
  label?: number;
  items?: Datum[];
  tail?: Datum;
  datum?: Datum;
}

export type Variable = { local: string; id: number } | { global: string };

export interface Tree {
  kind: string;
  role: string;
  span: Span | null;
  children: Tree[];
  datum?: string;
  name?: string;
  variable?: Variable;
  params?: Variable[];
  rest?: Variable | null;
  library?: string[];
}

export interface Procedure {
  name: string | null;
  span: Span | null;
  instructions: { op: string; operands: string[]; span: Span | null }[];
}

/** The answer to each action. Those of the stages are the command's dumps in JSON. */
export interface Answers {
  /** All else has been printed. */
  run: Record<never, never>;
  check: { diagnostics: { start: number; end: number; severity: "error" | "warning"; message: string }[] };
  complete: { word: string; options: { label: string; signatures: string[]; text: string }[] };
  indent: { column: number | null };
  format: { text: string };
  tokens: { tokens: { kind: string; text: string; span: Span }[] };
  data: { data: Datum[] };
  trees: { trees: Tree[] };
  bytecode: { forms: { procedures: Procedure[] }[] };
}

export interface Failure {
  error: string;
}

export type Osier = <A extends keyof Answers>(action: A, program: Program, offset?: number) => Answers[A] | Failure;

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  respond(): number;
  length(): number;
}

/** `print` gets what programs print, as they print it. */
export async function instantiate(module: WebAssembly.Module, print: (text: string) => void): Promise<Osier> {
  // A view is made for each use, since the memory's buffer is replaced as it grows.
  const bytes = (start: number, length: number) => new Uint8Array(wasm.memory.buffer, start >>> 0, length >>> 0);
  const output = new TextDecoder();
  const instance = await WebAssembly.instantiate(module, {
    playground: {
      print: (start: number, length: number) => print(output.decode(bytes(start, length), { stream: true })),
      now: () => (performance.timeOrigin + performance.now()) / 1000,
    },
  });
  const wasm = instance.exports as unknown as Exports;
  return (action, { language, text }, offset) => {
    const request = new TextEncoder().encode(JSON.stringify({ action, language, text: text.toWellFormed(), offset }));
    bytes(wasm.reserve(request.length), request.length).set(request);
    return JSON.parse(new TextDecoder().decode(bytes(wasm.respond(), wasm.length())));
  };
}
