/**
 * Binaryen ships as 15 MB of JavaScript, nearly all of it one template literal that holds its WebAssembly. V8 takes
 * over half a second to scan that, and cannot be interrupted meanwhile. Decoding it here is several times faster.
 */
import { pathOfUrl, readBytes } from "../../platform/index.ts";

export interface Unpacked {
  wasm: Uint8Array;
  /** The rest of the module, which finds `wasm` in `globalThis.binaryenWasm`. */
  glue: string;
}

/** The literal follows about 75 KB of glue. */
const HEAD_BYTES = 256 * 1024;
const LITERAL_START = /\b[\w$]+\(`(?=\\0asm)/;

const BACKSLASH = 0x5c;
const BACKTICK = 0x60;
const CLOSING_BRACKET = 0x29;
const LETTER_X = 0x78;
const ESCAPES = { "0": "\0", b: "\b", t: "\t", n: "\n", v: "\v", f: "\f", r: "\r", "\\": "\\", "`": "`", $: "$" };

export async function loadBinaryen(): Promise<unknown> {
  const url = import.meta.resolve("binaryen");
  const unpacked = unpack(readBytes(pathOfUrl(url)));
  if (!unpacked) return (await import("binaryen")).default;

  const glue = unpacked.glue.replaceAll("import.meta.url", JSON.stringify(url));

  Object.assign(globalThis, { binaryenWasm: unpacked.wasm });
  return (await import(`data:text/javascript,${encodeURIComponent(glue)}`)).default;
}

/** Overwrites `file`. `undefined` means a release that is packed in some other way. */
export function unpack(file: Uint8Array): Unpacked | undefined {
  const decoder = new TextDecoder();
  const head = decoder.decode(file.subarray(0, HEAD_BYTES));
  const match = LITERAL_START.exec(head);
  if (!match) return undefined;

  const before = head.slice(0, match.index);
  const literal = decodeLiteral(file, new TextEncoder().encode(before + match[0]).length);
  if (!literal || file[literal.end] !== CLOSING_BRACKET) return undefined;

  const after = decoder.decode(file.subarray(literal.end + 1));

  return { wasm: file.subarray(0, literal.length), glue: `${before}globalThis.binaryenWasm${after}` };
}

/** Decodes to the front of `file`, which the reading position is always ahead of. */
function decodeLiteral(file: Uint8Array, start: number): { length: number; end: number } | undefined {
  const escaped = new Int16Array(256).fill(-1);
  for (const [letter, meaning] of Object.entries(ESCAPES)) escaped[letter.charCodeAt(0)] = meaning.charCodeAt(0);

  let length = 0;
  let at = start;

  while (at < file.length) {
    const byte = file[at++];

    if (byte === BACKTICK) return { length, end: at };
    if (byte > 0x7f) return undefined;

    if (byte !== BACKSLASH) {
      file[length++] = byte;
    } else if (file[at] === LETTER_X) {
      file[length++] = (hexDigit(file[at + 1]) << 4) | hexDigit(file[at + 2]);
      at += 3;
    } else {
      const meaning = escaped[file[at++]];
      if (meaning < 0) return undefined;

      file[length++] = meaning;
    }
  }

  return undefined;
}

/** Letters have bit 6 set, and 1 to 6 in their low bits. */
function hexDigit(character: number): number {
  return (character & 0xf) + 9 * (character >> 6);
}
