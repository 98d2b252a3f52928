/** The text of number literals in dynamically typed code. Either kind may start with "-". */
import { parseFloatLiteral, toNumber } from "../model/floats.ts";
import type { Ratio } from "../model/values.ts";

export const INTEGER_TEXT = /^-?(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;
export const FLOAT_TEXT =
  /^-?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|0x(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)(?:p[+-]?\d+)?|inf|nan)$/i;

/** Wraps to 64 bits. */
export function integerValue(text: string): bigint {
  return BigInt.asIntN(64, text[0] === "-" ? -BigInt(text.slice(1)) : BigInt(text));
}

/** The nearest double. */
export function floatValue(text: string): number {
  if (text[0] === "-") return -floatValue(text.slice(1));
  if (/^0x/i.test(text)) return toNumber(parseFloatLiteral(text) as Ratio);
  return /^inf/i.test(text) ? Number.POSITIVE_INFINITY : Number(text);
}
