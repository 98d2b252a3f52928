/** Lua's tokens, for the places that the tree does not record: where an operator stands, and what an error is near. */

const BLANK = /\s+|--\[(=*)\[[\s\S]*?(?:\]\1\]|$)|--[^\r\n]*/y;

/** A numeral takes in all that Lua's lexer would, and a string may be unfinished. */
const TOKEN = new RegExp(
  [
    /[A-Za-z_]\w*/,
    /0[xX](?:[pP][+-]?|[\da-fA-F.])*\w?/,
    /\.?\d(?:[eE][+-]?|[\da-fA-F.])*\w?/,
    /\[(=*)\[[\s\S]*?(?:\]\1\]|$)/,
    /\[=+|\.{1,3}|[=~<>]=|<<|>>|\/\/|::/,
    /[\s\S]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "y",
);

const IN_STRING = /[^\\\r\n"']+|\\z\s*|\\[\s\S]?|["']/y;

/** The offset of the first token at or after `from`. */
export function nextToken(text: string, from: number): number {
  let at = from;
  for (;;) {
    if (text[at] === " ") at++;
    else if (text[at] > " " && !text.startsWith("--", at)) return at;
    else {
      BLANK.lastIndex = at;
      if (!BLANK.test(text)) return at;
      at = BLANK.lastIndex;
    }
  }
}

export function tokenEnd(text: string, start: number): number {
  const first = text[start];
  if (first !== '"' && first !== "'") {
    TOKEN.lastIndex = start;
    return TOKEN.test(text) ? TOKEN.lastIndex : start;
  }

  let end = start + 1;
  IN_STRING.lastIndex = end;
  for (let part = IN_STRING.exec(text); part !== null; part = IN_STRING.exec(text)) {
    end = IN_STRING.lastIndex;
    if (part[0] === first) break;
  }
  return end;
}
