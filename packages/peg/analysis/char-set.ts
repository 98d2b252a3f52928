/** Sets of the bytes of `Input.codes`, one bit each. */
import { END, NON_ASCII, SURROGATE_PAIR } from "../runtime/input.ts";

export type CharSet = bigint;

export const MAX_CODE_POINT = 0x10ffff;
export const WIDE: CharSet = (1n << BigInt(NON_ASCII)) | (1n << BigInt(SURROGATE_PAIR));
export const EVERYTHING: CharSet = (1n << BigInt(END + 1)) - 1n;

/** A range that has any character beyond ASCII is taken to have them all. */
export function rangeSet(from: number, to: number): CharSet {
  const last = Math.min(to, NON_ASCII - 1);
  const ascii = from <= last ? (1n << BigInt(last + 1)) - (1n << BigInt(from)) : 0n;
  return to >= NON_ASCII ? ascii | WIDE : ascii;
}

export function firstCharacter(text: string): CharSet {
  return rangeSet(text.charCodeAt(0), text.charCodeAt(0));
}

export function hasMember(set: CharSet, code: number): boolean {
  return ((set >> BigInt(code)) & 1n) === 1n;
}

export function members(set: CharSet): number[] {
  return [...set.toString(2)].reverse().flatMap((bit, code) => (bit === "1" ? [code] : []));
}
