import type { FunctionInstance } from "../model/checked.ts";
import type { CheckedProgram, TestCase } from "../model/program.ts";
import type { Type } from "../model/types.ts";
import type { Address, Cell } from "../model/values.ts";
import type { Node, TypedProgram } from "../syntax/nodes.ts";
import { Compilation } from "./compilation.ts";
import { expression } from "./expression.ts";
import { Callable, guardDepth } from "./functions.ts";
import { syntheticFunction } from "./names.ts";
import type { Namespace } from "./namespace.ts";
import { type Place, read } from "./places.ts";
import type { CheckOptions } from "./rules.ts";

export const DECLARATIONS: ReadonlySet<Node["kind"]> = new Set([
  "Function",
  "Let",
  "Field",
  "Test",
  "Mixin",
  "Comptime",
]);

const compilations = new WeakMap<CheckedProgram, Compilation>();

export function compilationOf(program: CheckedProgram): Compilation {
  return compilations.get(program) as Compilation;
}

/** Declares a statically typed program. Each part of it is checked when it is first asked for. */
export function check(
  program: TypedProgram,
  options: CheckOptions,
  lenders: readonly CheckedProgram[] = [],
): CheckedProgram {
  const compilation = new Compilation(program, options, lenders.map(compilationOf));
  const root = compilation.namespaces.get(compilation.root) as Namespace;
  guardDepth(root.checker(0), () => root.runBlocks());

  const { declarations } = program.root;
  const functions = declarations.filter((node) => node.kind === "Function").filter((node) => node.body);
  const statements = declarations.filter((node) => !DECLARATIONS.has(node.kind));
  if (statements.length > 0 && !options.language.options.script) expression(root.checker(0), statements[0], null);
  let topLevel: FunctionInstance | undefined;

  const checked: CheckedProgram = {
    source: program.source,
    functionNames: functions.map((node) => node.name),
    publicNames: functions.filter((node) => node.isPublic || node.isExported).map((node) => node.name),
    variableNames: declarations.filter((node) => node.kind === "Let").map((node) => node.name),
    publicVariableNames: declarations.flatMap((node) => (node.kind === "Let" && node.isPublic ? [node.name] : [])),

    function: (path) => functionAt(root, path),
    variable: (name) => cellAt(root, name),
    members(container) {
      const cell = cellAt(root, container);
      const inner = cell?.type.kind === "type" ? compilation.namespaces.get(cell.value as Type) : undefined;
      if (!inner) return new Map();
      return new Map(publicNames(inner).map((name) => [name, () => functionAt(inner, name) ?? cellAt(inner, name)]));
    },
    topLevel() {
      if (statements.length > 0) topLevel ??= script(root, statements);
      return topLevel;
    },
    tests: () => collectTests(compilation),
    support(name) {
      const file = compilation.rules.support && compilation.library(compilation.rules.support);
      return file ? functionAt(compilation.namespaces.get(file) as Namespace, name) : undefined;
    },
    errorName: (code) => compilation.errorName(code),
    errorCode: (name) => compilation.errorCode(name),
    hasName: (name) => root.declarations.has(name),
    declares: (definition) => compilation.declared.has(definition),
  };
  compilations.set(checked, compilation);
  return checked;
}

function placeAt(namespace: Namespace, name: string): Place | undefined {
  const declaration = namespace.find(name);
  return (
    declaration &&
    guardDepth(namespace.checker(declaration.node.start), () => declaration.namespace.resolve(declaration, null))
  );
}

function cellAt(namespace: Namespace, name: string): Cell | undefined {
  const place = placeAt(namespace, name);
  return place?.place === "memory" && place.pointer.op === "const"
    ? ((place.pointer.value as Address).base as Cell)
    : undefined;
}

function publicNames(namespace: Namespace): string[] {
  const all = new Set([namespace]);
  for (const each of all) for (const mixin of each.mixins()) all.add(mixin);

  const declarations = [...all].flatMap((each) => [...each.declarations.values()]);
  return declarations.filter(({ node }) => node.isPublic).map(({ node }) => node.name);
}

function functionAt(namespace: Namespace, path: string): FunctionInstance | undefined {
  const [name, ...rest] = namespace.find(path) ? [path] : path.split(".");
  const place = placeAt(namespace, name);
  if (place?.type.kind !== (rest.length > 0 ? "type" : "function")) return undefined;

  const value = read(namespace.checker(0), place);
  if (value.op !== "const") return undefined;
  if (rest.length === 0) return value.value as FunctionInstance;
  const inner = namespace.compilation.namespaces.get(value.value as Type);
  return inner && functionAt(inner, rest.join("."));
}

/** Runs the statements in order, and returns the value of the last. */
function script(root: Namespace, statements: Node[]): FunctionInstance {
  const last = statements[statements.length - 1];
  const span = { start: statements[0].start, end: last.end };
  const result: Node = { kind: "Return", start: last.start, end: last.end, value: last };
  const body: Node = { kind: "Block", ...span, label: null, statements: [...statements.slice(0, -1), result] };
  return Callable.declare(root.checker(span.start), syntheticFunction(span, "(top level)", [], body), "(top level)");
}

/** Checking a test, or a function that it uses, may reach more containers and files, whose tests then count too. */
function collectTests(compilation: Compilation): TestCase[] {
  const tests: TestCase[] = [];
  for (const namespace of compilation.namespaces.values()) {
    if (compilation.isLibrary(namespace.source)) continue;
    namespace.runBlocks();
    for (const node of namespace.members) {
      if (node.kind !== "Test") continue;
      const span = { start: node.start, end: node.end };
      const primitive = (name: string): Node => ({ kind: "Primitive", ...span, name });
      const returnType: Node = {
        kind: "ErrorUnion",
        ...span,
        errors: primitive("anyerror"),
        payload: primitive("void"),
      };
      const name = namespace.qualify(node.name ?? `test_${tests.length}`);
      const callable = Callable.declare(
        namespace.checker(node.start),
        { ...syntheticFunction(span, name, [], node.body), returnType },
        name,
      );
      callable.testTitle = node.name ?? String(tests.length);
      compilation.reached.add(callable);
      tests.push({ name, function: callable });
    }
    checkReached(compilation);
  }
  return tests;
}

/** A set's iteration also visits what is added meanwhile, so this follows calls to their end. */
function checkReached({ reached }: Compilation): void {
  for (const target of reached) {
    if (target instanceof Callable && target.hasRuntimeBody) target.body();
  }
  reached.clear();
}
