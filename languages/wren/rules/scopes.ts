/** What is in scope at a point of a Wren module, and the errors found so far. */
import { type Diagnostic, diagnose, type Source, type Span } from "../../../packages/diagnostics/index.ts";
import type { NodeOf, PrepareContext } from "../../../packages/typed-ast/index.ts";

/** Wren's own limits. A program that exceeds one is no Wren program, though nothing here would break. */
const MAX_LOCALS = 256;
const MAX_VARIABLE_NAME = 64;

/** Variables that the rewriting adds. Source cannot write a name with a space. */
export const Hidden = {
  /** A module variable: the name of the module. */
  module: " module",
  class: " class",
  /** How many fields the superclasses have. */
  firstField: " first field",
} as const;

export interface ClassScope {
  readonly node: NodeOf<"Class">;
  readonly fields: Map<string, number>;
  readonly staticFields: Set<string>;
  /** Whether it is a variable of a user's module. Its static fields are then too, and so outlast a reload. */
  readonly isInModule: boolean;
  /** In a reload of a class that exists: the fields that its instances have no room for. */
  readonly addedFields: Set<string> | null;
  /** The method that is being rewritten. */
  method: NodeOf<"Method"> | null;
}

type FunctionForm = "module" | "method" | "constructor" | "block";

interface FunctionScope {
  readonly form: FunctionForm;
  readonly outer: FunctionScope | null;
  /** Empty at the top level of a module. */
  readonly blocks: Set<string>[];
  localCount: number;
  loopDepth: number;
}

export function startsInLowerCase(name: string): boolean {
  return name[0] >= "a" && name[0] <= "z";
}

/**
 * A method does not see the locals around its class. There a name in lower case is a call on `this`, and any other is a
 * module variable, which a local of that name must not hide from the core's resolver.
 */
function localName(name: string): string {
  return startsInLowerCase(name) ? name : `${name} `;
}

export class Scopes {
  readonly source: Source;
  readonly context: PrepareContext;
  readonly errors: Diagnostic[] = [];
  class: ClassScope | null = null;
  /** How many interpolated strings enclose the node being rewritten. */
  interpolationDepth = 0;

  // The receiver takes one of a function's places for locals.
  function: FunctionScope = { form: "module", outer: null, blocks: [], localCount: 1, loopDepth: 0 };
  readonly #defined = new Set<string>();
  /** Module variables that have been used and not yet defined, with their first use. */
  readonly #awaited = new Map<string, Span>();

  constructor(source: Source, context: PrepareContext) {
    this.source = source;
    this.context = context;
  }

  error(at: Span, message: string): void {
    this.errors.push(diagnose(this.source, at.start, "type", message));
  }

  inFunction<T>(form: FunctionForm, body: () => T): T {
    const outer = this.function;
    this.function = { form, outer, blocks: [new Set()], localCount: 1, loopDepth: 0 };
    const result = body();
    this.function = outer;
    return result;
  }

  /** `reserved` counts the locals that Wren itself would keep in the block. */
  inBlock<T>(body: () => T, reserved = 0): T {
    const scope = this.function;
    const { localCount } = scope;
    scope.blocks.push(new Set());
    scope.localCount += reserved;
    const result = body();
    scope.blocks.pop();
    scope.localCount = localCount;
    return result;
  }

  inLoop<T>(body: () => T): T {
    this.function.loopDepth++;
    const result = body();
    this.function.loopDepth--;
    return result;
  }

  /** Gives the name that the variable has in the rewritten tree. */
  declare(at: Span, name: string): string {
    if (name.length > MAX_VARIABLE_NAME) {
      this.error(at, `Variable name cannot be longer than ${MAX_VARIABLE_NAME} characters.`);
    }

    const names = this.function.blocks.at(-1);
    if (!names) return this.#defineInModule(at, name);

    if (names.has(name)) this.error(at, `Variable '${name}' is already declared in this scope.`);
    else if (++this.function.localCount > MAX_LOCALS) {
      this.error(at, `Cannot declare more than ${MAX_LOCALS} variables in one scope.`);
    }
    names.add(name);
    return localName(name);
  }

  /** The variable that a name stands for, or null if it is a call on `this`. */
  resolve(at: Span, name: string): string | null {
    for (let scope: FunctionScope | null = this.function; scope; scope = scope.form === "block" ? scope.outer : null) {
      if (scope.blocks.some((names) => names.has(name))) return localName(name);
    }
    if (this.class && startsInLowerCase(name)) return null;

    const isKnown = this.#isInModule(name) || this.context.seesVariable(name);
    if (!isKnown && !this.#awaited.has(name)) this.#awaited.set(name, at);
    return name;
  }

  /** The files of the prelude are compiled one by one, and use each other's variables. */
  reportUndefined(): void {
    if (this.context.isPrelude) return;
    for (const [name, use] of this.#awaited) this.error(use, `Variable '${name}' is used but not defined.`);
  }

  #isInModule(name: string): boolean {
    return this.#defined.has(name) || this.context.hasVariable(name);
  }

  #defineInModule(at: Span, name: string): string {
    const use = this.#awaited.get(name);
    if (this.#isInModule(name)) this.error(at, `Module variable '${name}' is already defined.`);
    else if (use && startsInLowerCase(name)) {
      const { line } = this.source.position(use.start);
      this.error(at, `Variable '${name}' referenced before this definition (first use at line ${line}).`);
    }
    this.#awaited.delete(name);
    this.#defined.add(name);
    return name;
  }
}
