/** The words of a syntax error. */
import { describeCharacter } from "../../diagnostics/index.ts";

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

function describeFound(text: string, at: number): string {
  const code = text.codePointAt(at);
  if (code === undefined) return "the end of the input";

  const character = String.fromCodePoint(code);
  if (character === "\n" || character === "\r") return "the end of the line";
  if (/[ -~]/.test(character)) return `'${/^(\w+|[-+*/<>=!&|%^.]+)/.exec(text.slice(at, at + 40))?.[0] ?? character}'`;
  return describeCharacter(code);
}
