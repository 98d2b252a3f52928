/** The functions that actions call. A byte string has one character for each byte. */
import type { Node } from "../../typed-ast/index.ts";

/** Stands for the byte `code - RAW_BYTES` of a source file that is not UTF-8. */
const RAW_BYTES = 0xdc00;

/** The longest form of UTF-8, with six bytes, holds 31 bits. */
const MAX_ENCODABLE = 0x7fffffff;

function encode(code: number): string {
  if (code < 0x80) return String.fromCharCode(code);

  let tail = "";
  let rest = code;
  let room = 0x3f;
  do {
    tail = String.fromCharCode(0x80 | (rest & 0x3f)) + tail;
    rest >>>= 6;
    room >>= 1;
  } while (rest > room);
  return String.fromCharCode(((~room << 1) & 0xff) | rest) + tail;
}

function encodeCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  return code >= RAW_BYTES + 0x80 && code <= RAW_BYTES + 0xff ? String.fromCharCode(code - RAW_BYTES) : encode(code);
}

/** Ends a parse at once. It is no `Error`, since nobody wants its stack. */
export class Refusal {
  readonly at: number;
  readonly message: string;

  constructor(at: number, message: string) {
    this.at = at;
    this.message = message;
  }
}

function readNumber(at: number, digits: string, radix: number, max: number): number {
  const value = Number.parseInt(digits, radix);
  if (value >= 0 && value <= max) return value;
  throw new Refusal(at, `'${digits}' is out of range here`);
}

/** Each takes the offset of its match, and then the arguments that the grammar gives. */
export const ACTION_FUNCTIONS = {
  utf8: (_: number, text: string): string => text.replace(/[^\0-\x7f]/gu, encodeCharacter),

  byte: (at: number, digits: string, radix: number): string => String.fromCharCode(readNumber(at, digits, radix, 0xff)),

  code_point: (at: number, digits: string, radix: number): string =>
    encode(readNumber(at, digits, radix, MAX_ENCODABLE)),

  ordinal: (_: number, text: string): string => String(text.codePointAt(0) ?? 0),

  join: (_: number, parts: string[] | null, separator = ""): string => parts?.join(separator) ?? "",

  replace: (_: number, text: string, from: string, to: string): string =>
    text.includes(from) ? text.split(from).join(to) : text,

  concat: (_: number, ...parts: unknown[]): unknown[] => parts.flatMap((part) => part ?? []),

  fold_left_ops(_: number, first: Node, rest: { op: string; right: Node }[] | null): Node {
    let left = first;
    for (const { op, right } of rest ?? [])
      left = { kind: "Binary", start: left.start, end: right.end, op, left, right };
    return left;
  },

  /** The nodes may be remembered for a later match, so they are copied. */
  nest(_: number, nodes: Node[] | null, field: string, last: Node | null): Node | null {
    if (nodes === null) return last;
    if (last === null && nodes.length === 1) return nodes[0];

    let inner = last;
    for (let index = nodes.length - 1; index >= 0; index--) {
      const node = nodes[index];
      inner = inner === null ? node : { ...node, end: inner.end, [field]: inner };
    }
    return inner;
  },
};
