/** The words of a syntax error. */

export function describeLiteral(literal: string): string {
  if (/^\r?\n$/.test(literal)) return "a new line";
  return `'${literal.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1))}'`;
}

export function describeMismatch(text: string, at: number, expected: string[]): string {
  const found = describeFound(text, at);
  if (expected.length === 0) return `did not expect ${found}`;

  const others = expected.slice(0, -1).join(", ");
  return `expected ${others}${others && " or "}${expected.at(-1)}, found ${found}`;
}

/** Characters that word processors and web pages put into code, and that look like others or like nothing. */
const ODD_CHARACTERS: [RegExp, string][] = [
  [/[\u2018-\u201f]/, "a curly quote"],
  [/[\u00a0\u2007\u202f]/, "a no-break space"],
  [/[\u200b-\u200d\u2060]/, "a zero-width character"],
  [/\ufeff/, "a byte-order mark"],
  [/[\u2010-\u2015\u2212]/, "a typographic dash"],
  [/\u2026/, "an ellipsis character"],
  [/[\uff01-\uff5e]/, "a full-width character"],
  [/[\udc80-\udcff\ufffd]/u, "a byte that is not UTF-8"],
  [/\t/, "a tab"],
  [/\p{Z}/u, "an unusual space"],
  [/\p{Cc}/u, "a control character"],
  [/\p{C}/u, "an invisible character"],
];

function describeFound(text: string, at: number): string {
  const code = text.codePointAt(at);
  if (code === undefined) return "the end of the input";

  const character = String.fromCodePoint(code);
  if (character === "\n" || character === "\r") return "the end of the line";
  if (/[ -~]/.test(character)) return `'${/^(\w+|[-+*/<>=!&|%^.]+)/.exec(text.slice(at, at + 40))?.[0] ?? character}'`;

  const name = ODD_CHARACTERS.find(([pattern]) => pattern.test(character))?.[1] ?? `'${character}'`;
  return `${name} (U+${code.toString(16).toUpperCase().padStart(4, "0")})`;
}
