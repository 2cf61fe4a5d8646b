// A shared link: `#v1/LANGUAGE/TEXT`, where TEXT is UTF-8, deflated, in base64url with no padding.
// A browser sends no fragment to the server.

import { LONGEST_TEXT } from "./client.ts";
import type { Language, Program } from "./osier.ts";

export async function encode({ language, text }: Program): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v1/${language}/${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Gives nothing for a link that is damaged, too long or of another version. */
export async function decode(fragment: string): Promise<Program | undefined> {
  const parts = /^#v1\/(scheme|zlisp|cell)\/([\w-]+)$/.exec(fragment);
  if (!parts) return undefined;
  try {
    const bytes = Uint8Array.from(atob(parts[2].replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
    const reader = unpacked.pipeThrough(new TextDecoderStream()).getReader();
    // A short link can unpack to a huge text, so it is measured as it comes.
    for (let text = ""; text.length <= LONGEST_TEXT; ) {
      const { done, value } = await reader.read();
      if (done) return { language: parts[1] as Language, text };
      text += value;
    }
    await reader.cancel();
    return undefined;
  } catch {
    return undefined;
  }
}
