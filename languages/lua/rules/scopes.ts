/** What is in scope at the point of a chunk that is being rewritten. */
import { CompileError, diagnose, type Source, type Stage } from "../../../packages/diagnostics/index.ts";
import { build, Scopes as Names, type Node } from "../../../packages/typed-ast/index.ts";
import { Jumps } from "./jumps.ts";
import { LongStrings } from "./literals.ts";

export const ENV = "_ENV";
/** The parameter that holds a function's extra arguments. */
export const REST = "...";

export interface Local {
  readonly owner: FunctionScope;
  readonly isConst: boolean;
  /** The literal that stands for a constant, which then is no variable at run time. */
  readonly literal: Node | null;
}

export class FunctionScope {
  readonly isVariadic: boolean;
  /** 0 around the main function, and 1 in it. */
  readonly depth: number;
  readonly jumps: Jumps;
  /** Those of its locals that are in scope, oldest first. */
  readonly locals: string[] = [];
  loopDepth = 0;

  constructor(s: Scopes, isVariadic: boolean, depth: number) {
    this.isVariadic = isVariadic;
    this.depth = depth;
    this.jumps = new Jumps(s, this.locals);
  }
}

export class Scopes {
  readonly source: Source;
  readonly longStrings = new LongStrings();
  /** At first it is the one around the main function, which has only `_ENV`. */
  fn: FunctionScope;
  readonly #names = new Names<Local>();
  #seesDeaths: boolean | undefined;

  constructor(source: Source) {
    this.source = source;
    this.fn = new FunctionScope(this, false, 0);
    this.declare(ENV);
  }

  declare(name: string, isConst = false, literal: Node | null = null): void {
    this.#names.declare(name, { owner: this.fn, isConst, literal });
    this.fn.locals.push(name);
  }

  lookup(name: string): Local | undefined {
    return this.#names.lookup(name);
  }

  /** Give the result to `closeScope`. */
  openScope(): number {
    return this.#names.mark;
  }

  closeScope(mark: number): void {
    this.fn.locals.length -= this.#names.mark - mark;
    this.#names.release(mark);
  }

  /** For the name of a local. */
  read(at: Node, name: string): Node {
    const { literal } = this.lookup(name) as Local;
    if (literal === null) return build.variable(at, name);

    const copy = { ...literal, start: at.start, end: at.end };
    return copy.kind === "StringLiteral" ? this.longStrings.note(copy) : copy;
  }

  /** Whether the chunk speaks of finalisers or weak tables. */
  seesDeaths(): boolean {
    this.#seesDeaths ??= /__(gc|mode)\b/.test(this.source.text);
    return this.#seesDeaths;
  }

  lineOf(node: Node): number {
    return this.source.position(node.start).line;
  }

  /** An error of the stage `parse` gets the token at its offset added to its message. */
  fail(offset: number, message: string, stage: Stage = "type"): never {
    throw new CompileError([diagnose(this.source, offset, stage, message)]);
  }
}
