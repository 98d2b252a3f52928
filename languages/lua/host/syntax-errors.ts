/** Completes the grammar's messages as Lua does, with what was left open and the token that the parser is at. */
import { blameCharacter, CompileError, type Source } from "../../../packages/diagnostics/index.ts";
import { nextToken, tokenEnd } from "../rules/tokens.ts";

const CLOSERS = new Map([
  ...["function", "if", "while", "for", "do"].map((opener): [string, string] => [opener, "end"]),
  ["repeat", "until"],
  ["(", ")"],
  ["{", "}"],
]);

interface Opening {
  token: string;
  start: number;
  /** A loop, whose `do` opens nothing more. */
  awaitsDo: boolean;
}

export function completed(source: Source, error: CompileError): CompileError {
  const [diagnostic] = error.diagnostics;
  if (diagnostic.stage !== "parse" || diagnostic.sourceLine !== source.lineText(diagnostic.line)) return error;

  // Lua's own words come first, since programs match them.
  const offset = source.offset(diagnostic);
  const blame = blameCharacter(source.text, offset);
  const message = fullMessage(source, offset, diagnostic.line, diagnostic.message.replace(blame, "")) + blame;
  return new CompileError([{ ...diagnostic, message }]);
}

function fullMessage(source: Source, offset: number, line: number, message: string): string {
  const { text } = source;
  const lineOf = (at: number): number => source.position(at).line;
  const { start, end, previousEnd, open } = scanTo(text, offset);
  if (message.startsWith("unfinished long")) {
    const opening = start < text.length ? start : lastCommentAfter(text, previousEnd);
    return `${message} (starting at line ${lineOf(opening)}) near <eof>`;
  }

  const isUnclosed = open !== undefined && message === `'${CLOSERS.get(open.token)}' expected`;
  const closes =
    isUnclosed && lineOf(open.start) !== line ? ` (to close '${open.token}' at line ${lineOf(open.start)})` : "";
  if (message === "unfinished string" ? offset === text.length : start === text.length)
    return `${message}${closes} near <eof>`;

  // An error within a string shows it up to the character at fault.
  const token = text.slice(start, start < offset && message !== "unfinished string" ? offset + 1 : end);
  return `${message}${closes} near '${token.length === 1 ? shownCharacter(token) : token}'`;
}

/** Finds the token that holds or follows `offset`, and the innermost construct that is open before it. */
function scanTo(text: string, offset: number): { start: number; end: number; previousEnd: number; open?: Opening } {
  const openings: Opening[] = [];

  for (let previousEnd = 0; ; ) {
    const start = nextToken(text, previousEnd);
    const end = tokenEnd(text, start);
    const token = text.slice(start, end);
    const open = openings.at(-1);
    if (start >= offset || end > offset || (end === offset && isUnfinished(token)))
      return { start, end, previousEnd, open };

    if (token === "do" && open?.awaitsDo) open.awaitsDo = false;
    else if (CLOSERS.has(token)) openings.push({ token, start, awaitsDo: token === "while" || token === "for" });
    else if (open !== undefined && token === CLOSERS.get(open.token)) openings.pop();
    previousEnd = end;
  }
}

function isUnfinished(token: string): boolean {
  const level = /^\[(=*)\[/.exec(token)?.[1];
  if (level !== undefined) return !token.slice(level.length + 2).endsWith(`]${level}]`);
  return (
    /^["']/.test(token) &&
    !token
      .slice(1)
      .replace(/\\[\s\S]/g, "")
      .endsWith(token[0])
  );
}

function lastCommentAfter(text: string, from: number): number {
  const comments = text.slice(from).matchAll(/--\[(=*)\[[\s\S]*?(?:\]\1\]|$)|--.*/g);
  return from + ([...comments].at(-1)?.index ?? 0);
}

function shownCharacter(character: string): string {
  if (character >= " " && character <= "~") return character;

  const code = character.charCodeAt(0);
  const isRawByte = code >= 0xdc80 && code <= 0xdcff;
  return `<\\${isRawByte ? code & 0xff : new TextEncoder().encode(character)[0]}>`;
}
