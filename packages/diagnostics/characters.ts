/** Names for characters that cannot be told by their looks. */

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

/** How far back the start of an unclosed string is looked for. */
const MAX_SEARCHED = 400;

export function describeCharacter(code: number): string {
  const character = String.fromCodePoint(code);
  const name = ODD_CHARACTERS.find(([pattern]) => pattern.test(character))?.[1] ?? `'${character}'`;
  return `${name} (U+${code.toString(16).toUpperCase().padStart(4, "0")})`;
}

/**
 * The end of a message about a syntax error at `at`, if an odd character is its likely cause. A string that runs into
 * the end of its line, or of the text, may have been closed with a curly quote.
 */
export function blameCharacter(text: string, at: number): string {
  const character = text.charAt(at);
  const isOdd = /[^\0-\x7f\ud800-\udfff]/.test(character) && ODD_CHARACTERS.some(([odd]) => odd.test(character));
  if (isOdd) return `; this is ${describeCharacter(character.charCodeAt(0))}`;
  if (!/^[\r\n]?$/.test(character)) return "";

  const from = at < text.length ? text.lastIndexOf("\n", at - 1) + 1 : 0;
  const quote = /"[^"]*?([\u201c-\u201f])[^"]*$|'[^']*?([\u2018-\u201b])[^']*$/.exec(
    text.slice(from, at).slice(-MAX_SEARCHED),
  );
  return quote ? `; ${describeCharacter((quote[1] ?? quote[2]).charCodeAt(0))} does not close a string` : "";
}
