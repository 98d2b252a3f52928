import { CompileError, diagnose, type Source } from "../../diagnostics/index.ts";

/** Blanks and a comment, then a string, an arrow, a word or number, or any one character. */
const TOKEN = /[ \t\r]*(?:;[^\n]*)?("(?:[^"\\\n]|\\.)*"|->|-?[\w.$]+(?:(?<=\de)[+-]\d+)?|[\s\S]|$)/y;

/** The tokens of the text form. A line's end is the token "\n", and the text's end is "". */
export class Tokens {
  readonly source: Source;
  current = "";
  offset = 0;

  constructor(source: Source) {
    this.source = source;
    this.next();
  }

  /** Returns the current token, and moves past it. */
  next(): string {
    const token = this.current;
    TOKEN.lastIndex = this.offset + token.length;
    this.current = (TOKEN.exec(this.source.text) as RegExpExecArray)[1];
    this.offset = TOKEN.lastIndex - this.current.length;
    return token;
  }

  is(token: string): boolean {
    return this.current === token;
  }

  accept(token: string): boolean {
    if (this.current !== token) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.expected(`'${token}'`);
  }

  match(pattern: RegExp, description: string): string {
    return pattern.test(this.current) ? this.next() : this.expected(description);
  }

  integer(): number {
    return Number(this.match(/^-?\d+$/, "an integer"));
  }

  string(): string {
    const { offset } = this;
    const quoted = this.match(/^".*"$/s, "a string");
    try {
      return JSON.parse(quoted);
    } catch {
      return this.fail("this is not a JSON string", offset);
    }
  }

  /** Items between commas. There are none when `end` comes first, and `end` is not consumed. */
  list<Item>(end: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (this.is(end)) return items;
    do items.push(item());
    while (this.accept(","));
    return items;
  }

  parenthesized<Item>(item: () => Item): Item[] {
    this.expect("(");
    const items = this.list(")", item);
    this.expect(")");
    return items;
  }

  endLine(): void {
    if (!this.is("\n") && !this.is("")) this.expected("the end of the line");
    this.skipLines();
  }

  skipLines(): void {
    while (this.is("\n")) this.next();
  }

  expected(description: string): never {
    const found = this.is("") ? "the end of the text" : this.is("\n") ? "the end of the line" : `'${this.current}'`;
    return this.fail(`expected ${description}, found ${found}`);
  }

  fail(message: string, offset = this.offset): never {
    throw new CompileError([diagnose(this.source, offset, "parse", message)]);
  }
}
