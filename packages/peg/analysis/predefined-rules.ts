import type { Pattern, Rule } from "../zpeg/format.ts";
import { MAX_CODE_POINT } from "./char-set.ts";

/** `ranges("09af")` is the digits and the first six letters. */
function ranges(bounds: string): Pattern {
  const items: Pattern[] = [];
  for (let at = 0; at < bounds.length; at += 2) {
    items.push({ kind: "range", from: bounds.charCodeAt(at), to: bounds.charCodeAt(at + 1) });
  }
  return { kind: "choice", items };
}

/** The rules that every grammar has, unless it defines its own of the same name. */
export function predefinedRules(): Rule[] {
  const token = (name: string, label: string, body: Pattern): Rule => ({ name, label, mode: "atomic", body });
  return [
    { name: "SOI", label: null, mode: "silent", body: { kind: "start" } },
    { name: "EOI", label: null, mode: "silent", body: { kind: "end" } },
    token("ANY", "a character", { kind: "range", from: 0, to: MAX_CODE_POINT }),
    token("NEWLINE", "a new line", { kind: "choice", items: [{ kind: "literal", text: "\r\n" }, ranges("\n\n\r\r")] }),
    token("ASCII", "an ASCII character", ranges("\0\x7f")),
    token("ASCII_DIGIT", "a digit", ranges("09")),
    token("ASCII_NONZERO_DIGIT", "a digit", ranges("19")),
    token("ASCII_BIN_DIGIT", "a binary digit", ranges("01")),
    token("ASCII_OCT_DIGIT", "an octal digit", ranges("07")),
    token("ASCII_HEX_DIGIT", "a hexadecimal digit", ranges("09afAF")),
    token("ASCII_ALPHA", "a letter", ranges("azAZ")),
    token("ASCII_ALPHA_LOWER", "a lower-case letter", ranges("az")),
    token("ASCII_ALPHA_UPPER", "an upper-case letter", ranges("AZ")),
    token("ASCII_ALPHANUMERIC", "a letter or digit", ranges("09azAZ")),
  ];
}
