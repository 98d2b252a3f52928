/** Compiles the new version of a statically typed module, so that it can be added over the old one. */

import { LinkError, Source, ZyntaxError } from "../../diagnostics/index.ts";
import type { Definition, HirModule } from "../../hir/index.ts";
import type { ParseOptions } from "../../peg/index.ts";
import { type CheckedProgram, typeName } from "../../typed-ast/index.ts";
import type { SourceRequest } from "../dynamic/language.ts";
import { isSameType } from "../typed/compatibility.ts";
import { type Compilation, type CompileOptions, compile, functionAt, hasCode } from "../typed/compile.ts";
import type { TypedFunction } from "../typed/typed-function.ts";
import { splice } from "./splice.ts";
import { Succession } from "./succession.ts";

export interface TypedReload {
  readonly old: Compilation;
  readonly generation: number;
  readonly request: SourceRequest;
  readonly path: string | undefined;
  /** The functions that have been asked for by name. */
  readonly functions: ReadonlyMap<string, TypedFunction>;
  readonly options: Pick<CompileOptions, "poll" | "builtinType" | "parseOptions" | "memoryBytes">;
}

export interface TypedRevision {
  readonly compilation: Compilation;
  readonly hir: HirModule;
  /** The paths among `functions` that are gone, or have another type. Nothing holds on to them. */
  readonly outdated: string[];
  /** The old symbols that the new version has no use for. */
  readonly leftOver: string[];
}

/** It changes nothing. Throws a `CompileError`, or a `LinkError` if a caller outside the module would break. */
export function reviseTyped({ old, generation, request, path, functions, options }: TypedReload): TypedRevision {
  const { language } = old;
  const source = path === undefined ? request.source : withFunction(old, request.source, path, options.parseOptions);
  const succession = new Succession(old.lowering, generation);
  const compilation = compile(language, language.grammar.parse(source, options.parseOptions), {
    purpose: "library",
    resolve: request.resolve,
    ...options,
    naming: succession.name,
    errorNames: errorNamesOf(old.program),
  });

  const roots: Definition[] = variablesInUse(old, compilation.program);
  const outdated: string[] = [];
  for (const [name, fn] of functions) {
    const instance = functionAt(compilation, name);
    if (instance && hasCode(instance) && isSameType(instance.type, fn.type)) {
      roots.push(instance);
    } else if (fn.hasCallers) {
      const change = instance ? `change from ${typeName(fn.type)} to ${typeName(instance.type)}` : "be removed";
      throw new LinkError(name, `'${name}' cannot ${change}: it has callers outside its module`);
    } else {
      outdated.push(name);
    }
  }

  const first = compilation.hir;
  const rest = compilation.lowering.lower(roots);
  const hir = {
    functions: [...first.functions, ...rest.functions],
    imports: [...first.imports, ...rest.imports],
    data: [...first.data, ...rest.data],
  };
  return { compilation, hir, outdated, leftOver: succession.finish() };
}

function withFunction(
  { language: { grammar }, program }: Compilation,
  patch: Source,
  path: string,
  limits?: ParseOptions,
): Source {
  const text = splice(grammar.parse(program.source, limits), grammar.parse(patch, limits), path);
  if (text === undefined) throw new ZyntaxError(`'${path}' is not written in ${patch.file}: reload the whole module`);
  return new Source(patch.file, text);
}

/** In the order of their codes, which the module's state may hold. */
function errorNamesOf(program: CheckedProgram): string[] {
  const names: string[] = [];
  for (let name = program.errorName(1); name !== undefined; name = program.errorName(names.length + 1))
    names.push(name);
  return names;
}

/** A variable keeps its value even while no code uses it. */
function variablesInUse(old: Compilation, program: CheckedProgram): Definition[] {
  const inUse = old.lowering.produced().flatMap(([, each]) => (each.kind === "cell" ? each.name : []));

  return program.variableNames.flatMap((name) => {
    const cell = inUse.includes(name) ? program.variable(name) : undefined;
    return cell?.storage === "global" ? cell : [];
  });
}
