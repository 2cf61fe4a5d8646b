// Osier counts the bytes of UTF-8, and the editor counts the units of UTF-16.

import type { Span } from "./osier.ts";

/** A piece of the editor's text. */
export interface Range {
  from: number;
  to: number;
}

export class Places {
  /** For each byte that starts a character, and for the end. */
  private readonly starts: { offset: number; line: number; column: number }[] = [];

  constructor(text: string) {
    let [byte, offset, line, column] = [0, 0, 1, 1];
    for (const character of text) {
      this.starts[byte] = { offset, line, column };
      const code = character.codePointAt(0)!;
      byte += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
      offset += character.length;
      [line, column] = character === "\n" ? [line + 1, 1] : [line, column + 1];
    }
    this.starts[byte] = { offset, line, column };
  }

  range({ start, end }: { start: number; end: number }): Range | null {
    const [from, to] = [this.starts[start], this.starts[end]];
    return from && to ? { from: from.offset, to: to.offset } : null;
  }

  /** Not every dump names a span's file. One in a standard macro shows by its line and column. */
  own(span: Span | null): Range | null {
    const start = span && this.starts[span.start];
    return start && start.line === span.line && start.column === span.column ? this.range(span) : null;
  }
}
