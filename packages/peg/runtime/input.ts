/**
 * A source as a generated parser reads it.
 *
 * Parsers index tables by character, so each UTF-16 unit becomes one byte: itself if it is ASCII, and
 * otherwise one of the marks below. The last byte is `END`, which no pattern matches, so no read needs a bound.
 */

export const NON_ASCII = 128;
export const SURROGATE_PAIR = 129;
export const END = 130;

export interface Input {
  text: string;
  codes: Uint8Array;
  /** White space is skipped after each token. This holds, where a skip ended, how long it was. */
  gaps: Uint32Array;
  /** After a `#!/` line. Without the slash, `#!` may be a language's own syntax. */
  begin: number;
  maxNesting: number;
}

export function prepareInput(text: string, maxNesting: number): Input {
  const codes = new Uint8Array(text.length + 1);
  const wide = /[\u0080-\uffff]/g;
  new TextEncoder().encodeInto(text.replace(wide, "?"), codes);
  while (wide.test(text)) {
    const at = wide.lastIndex - 1;
    codes[at] = (text.codePointAt(at) ?? 0) > 0xffff ? SURROGATE_PAIR : NON_ASCII;
  }
  codes[text.length] = END;

  const begin = /^#! *\/[^\r\n]*/.exec(text)?.[0].length ?? 0;
  return { text, codes, gaps: new Uint32Array(text.length + 1), begin, maxNesting };
}

/** Makes a table with an entry for each byte, from triples: a value, its first byte, and one past its last. */
export function makeTable(runs: number[]): Int32Array {
  const table = new Int32Array(END + 1);
  for (let at = 0; at < runs.length; at += 3) table.fill(runs[at], runs[at + 1], runs[at + 2]);
  return table;
}
