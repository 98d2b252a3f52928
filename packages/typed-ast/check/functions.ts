/** Functions: their types, their instances, and checking their bodies. */

import type { Source } from "../../diagnostics/index.ts";
import type { Body, FunctionInstance, Operand } from "../model/checked.ts";
import { type FunctionType, GENERIC, NORETURN, nextId, type Type, VOID } from "../model/types.ts";
import { namesIn } from "../syntax/names-in.ts";
import type { Node, NodeOf, Parameter } from "../syntax/nodes.ts";
import { Checker, constant, isNever, NOTHING, type Origin, untilDiverged } from "./checker.ts";
import type { Compilation } from "./compilation.ts";
import { returnValue } from "./exits.ts";
import { evaluateType, expression } from "./expression.ts";
import { InferredErrors } from "./inferred-errors.ts";
import { valuePlace } from "./places.ts";
import type { Scope } from "./scope.ts";
import { innermostPayload, isComptimeOnly, onlyValue, quoted } from "./type-traits.ts";

export type FunctionNode = NodeOf<"Function">;

/** For each written parameter, its value if that is fixed for the instance, and otherwise its type. */
export type Binding = { known: Operand } | { type: Type };

/** A declared function, or an instance of a generic one. */
export class Callable implements FunctionInstance {
  readonly kind = "instance";
  readonly id = nextId();
  readonly name: string;
  readonly node: FunctionNode;
  readonly source: Source;
  readonly scope: Scope;
  readonly type: FunctionType;
  /** By their arguments. */
  readonly instances = new Map<string, Callable>();
  /** Of calls at compile time, by their arguments. */
  readonly results = new Map<string, Operand>();
  /** Set if this is the body of a test. */
  testTitle: string | null = null;

  readonly #compilation: Compilation;
  readonly #origin: Origin | null;
  readonly #bindings: readonly Binding[];
  readonly #inferredErrors: InferredErrors | null;
  #body: Body | undefined;
  #isChecking = false;

  /** `c` has the parameters in scope, and `scope` is that of the declaration. `given` stands for a result type. */
  constructor(
    c: Checker,
    node: FunctionNode,
    name: string,
    scope: Scope,
    bindings: Binding[],
    generic: Type | null,
    given?: Type,
  ) {
    this.name = name;
    this.node = node;
    this.source = c.source;
    this.scope = scope;
    this.#compilation = c.compilation;
    this.#origin = c.origin;
    this.#bindings = bindings;
    this.#inferredErrors = node.infersErrors ? new InferredErrors(name, () => this.#resolveErrors()) : null;

    const payload = generic ?? given ?? resultType(c, node);
    const result =
      this.#inferredErrors && payload !== GENERIC ? c.types.errorUnion(this.#inferredErrors, payload) : payload;
    const params = bindings.flatMap((binding) => ("type" in binding ? [binding.type] : []));
    this.type = c.types.function(params, result, generic !== null);
  }

  static declare(c: Checker, node: FunctionNode, name: string): Callable {
    const { scope } = c;
    const { params, result, isGeneric } = signature(c, node.params, node, node.body === null);
    const bindings = params.map((type) => ({ type }));
    return new Callable(c, node, name, scope, bindings, isGeneric ? result() : null);
  }

  get offset(): number {
    return this.node.start;
  }

  get paramNames(): string[] {
    return this.node.params.flatMap(({ name }, index) => ("type" in this.#bindings[index] ? [name ?? "_"] : []));
  }

  get isNeverInline(): boolean {
    return this.node.isNeverInline;
  }

  get external(): FunctionInstance["external"] {
    const { body, library, name } = this.node;
    return body ? null : { library, name };
  }

  get hasRuntimeBody(): boolean {
    const { node, type } = this;
    return node.body !== null && !node.isInline && !type.isGeneric && !isComptimeOnly(this.checker(null), type.result);
  }

  /** For the function's own source, with nothing but its declaration's scope. */
  checker(origin: Origin | null): Checker {
    return new Checker(this.#compilation, this.source, this.scope, this.node.start, origin);
  }

  body(): Body {
    if (this.#body) return this.#body;
    const c = this.checker(this.#origin);
    if (this.type.isGeneric) c.fail(`'${this.name}' is generic, so only code that gives its arguments can call it`);
    if (isComptimeOnly(c, this.type.result))
      c.fail(`'${this.name}' returns ${quoted(this.type.result)}, which exists at compile time only`);

    this.#isChecking = true;
    try {
      c.isComptime = false;
      const name = this.testTitle === null ? this.node.name : `test.${this.testTitle}`;
      c.function = { name, result: this.type.result, inferredErrors: this.#inferredErrors, exit: null };
      let index = 0;
      for (const [position, binding] of this.#bindings.entries()) {
        c.bind(
          this.node.params[position].name,
          valuePlace("known" in binding ? binding.known : parameter(c, binding.type, index++)),
        );
      }
      guardDepth(c, () => checkBody(c, this.node));
      this.#body = c.body;
      return c.body;
    } finally {
      this.#isChecking = false;
    }
  }

  #resolveErrors(): void {
    if (!this.#isChecking && !this.type.isGeneric) this.body();
  }
}

function parameter(c: Checker, type: Type, index: number): Operand {
  const only = onlyValue(type);
  return only === undefined ? c.emit("param", type, { index }) : constant(type, only);
}

/** Stands for an argument where only its type matters. */
export function placeholder(c: Checker, type: Type): Operand {
  return { op: "param", type, at: c.at, index: 0 };
}

/** Checks a body whose parameters are in scope, and returns from its end. */
export function checkBody(c: Checker, node: FunctionNode): Operand {
  const body = node.body as Node;
  const result = c.function?.result as Type;
  const isBlock = body.kind === "Block";
  const value = untilDiverged(() => expression(c, body, isBlock || result === VOID ? null : result));
  if (isNever(value)) return value;

  c.at = isBlock ? body.end - 1 : body.start;
  const payload = result.kind === "error_union" ? result.payload : result;
  if (isBlock && innermostPayload(result) !== VOID) {
    const what = result === NORETURN ? "declared 'noreturn'" : `with non-void return type ${quoted(payload)}`;
    c.fail(`function ${what} implicitly returns`, node.returnType?.start ?? node.start);
  }
  return returnValue(c, result === VOID ? NOTHING : value);
}

/** Source or compile-time recursion that nests deeper than the native stack is the program's fault, not ours. */
export function guardDepth<T>(c: Checker, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return c.fail(
      /call stack/.test(error.message) ? "evaluation nests too deeply" : "a compile-time value is too large",
    );
  }
}

export function resultType(c: Checker, node: { returnType: Node | null }): Type {
  return node.returnType ? evaluateType(c, node.returnType) : (c.compilation.defaultNumber ?? VOID);
}

/** Null if the parameter takes the type of its argument. */
export function parameterType(c: Checker, param: Parameter): Type | null {
  return param.type ? evaluateType(c, param.type) : c.compilation.defaultNumber;
}

/**
 * The types that do not depend on arguments. It leaves the parameters in scope. An external function may take a bare
 * function type, which means a pointer to one.
 */
export function signature(
  c: Checker,
  parameters: readonly Parameter[],
  node: { returnType: Node | null },
  isExternal: boolean,
): { params: Type[]; result: () => Type; isGeneric: boolean } {
  const open = new Set<string>();
  let isGeneric = false;
  const params = parameters.map((param) => {
    const written = mentions(param.type, open) ? null : parameterType(c, param);
    const type = isExternal && written?.kind === "function" ? c.types.pointer(written, { isConst: true }) : written;
    if (type?.kind === "opaque") c.fail(`parameter of opaque type ${quoted(type)} not allowed`, param.start);

    if (type && !param.isComptime && !isComptimeOnly(c, type)) {
      c.bind(param.name, valuePlace(placeholder(c, type)));
    } else {
      if (isExternal) c.fail("an external function cannot be generic", param.start);
      isGeneric = true;
      if (param.name) open.add(param.name);
    }
    return type ?? GENERIC;
  });
  return { params, result: () => (mentions(node.returnType, open) ? GENERIC : resultType(c, node)), isGeneric };
}

function mentions(node: Node | null, names: ReadonlySet<string>): boolean {
  if (!node || names.size === 0) return false;
  for (const name of namesIn(node)) if (names.has(name)) return true;
  return false;
}
