/** `eval` in a statically typed language: a module for one call, linked to the functions and variables of the loaded ones. */

import { CompileError, diagnose, refusingOverflow, Source, ZyntaxError } from "../../diagnostics/index.ts";
import { Lowering } from "../../hir/index.ts";
import type { ParseOptions } from "../../peg/index.ts";
import {
  build,
  type Cell,
  checkEvaluation,
  type Evaluation,
  type FunctionInstance,
  lendersFor,
  type Node,
  type Type,
  type TypedProgram,
  typeName,
} from "../../typed-ast/index.ts";
import { throughHost } from "../async/guest-functions.ts";
import type { Work } from "../async/work.ts";
import type { Context } from "../context.ts";
import type { Callable } from "../engine/index.ts";
import type { Resolve } from "../imports.ts";
import type { Language } from "../languages.ts";
import type { LoadedModule } from "../modules.ts";
import { carriesErrors } from "./compatibility.ts";
import { type Compilation, checkOptions, hasCode } from "./compile.ts";
import { constantValue, withKnownFields } from "./constants.ts";
import { TypedModule } from "./typed-module.ts";

interface Request {
  readonly language: Language;
  readonly source: Source;
  readonly resolve: Resolve;
}

type Definition = FunctionInstance | Cell;

interface Compiled {
  readonly evaluation: Evaluation;
  readonly compilation: Compilation;
  /** The modules whose names it uses. Its errors are numbered as in the first. */
  readonly lenders: readonly TypedModule[];
  readonly owners: ReadonlyMap<Definition, TypedModule>;
}

const EXPRESSION_RULES = ["expression", "expr"];

/** `loaded` is in the order of loading, and may have modules of any language. */
export function* evaluate(context: Context, request: Request, loaded: readonly LoadedModule[]): Work<unknown> {
  const visible = loaded
    .filter((module) => module instanceof TypedModule)
    .filter((module) => module.compilation.language.name === request.language.name);
  const compiled = refusingOverflow(request.source, () => compile(context, request, visible.reverse()));
  const module = link(context, compiled);

  try {
    return hostValue(context, compiled, yield* module.callable(compiled.evaluation.function, "eval").calling([]));
  } finally {
    module.unload();
  }
}

/** A script's top level takes expressions already. */
function parse({ language, source }: Request, limits: ParseOptions): TypedProgram {
  const { grammar, evalRule, name } = language;
  if (grammar.options.script) return grammar.parse(source, limits);

  const rule = [evalRule, ...EXPRESSION_RULES].find((each) => each !== undefined && grammar.hasRule(each));
  if (rule === undefined) throw new ZyntaxError(`eval needs the grammar of ${name} to have a rule named 'expression'`);

  const node = grammar.parseRule(
    new Source(source.file, source.text.trimEnd().replace(/;$/, "")),
    rule,
    limits,
  ) as Node;
  return { source, root: build.node("Program", node, { declarations: [node] }) };
}

function compile(context: Context, request: Request, visible: readonly TypedModule[]): Compiled {
  const { language, source, resolve } = request;
  const tree = parse(request, context.parseOptions);
  const programOf = (module: TypedModule) => module.compilation.program;
  const borrowed = lendersFor(tree, visible.map(programOf));
  const options = checkOptions(language, {
    purpose: "library",
    parseOptions: context.parseOptions,
    resolve,
    poll: (steps: number) => context.engine.spend(steps),
    memoryBytes: context.engine.memory.limit,
    builtinType: (symbol) => context.linker.builtinType(symbol),
  });

  const against = (lenders: readonly TypedModule[]): Compiled => {
    const evaluation = checkEvaluation(tree, options, borrowed, lenders.map(programOf));
    const { program } = evaluation;
    const owners = new Map<Definition, TypedModule>();
    const lowering = new Lowering(program, (definition) => {
      const owner = lenders.find((lender) => programOf(lender).declares(definition));
      if (owner) owners.set(definition, owner);
      return owner !== undefined;
    });

    const hir = lowering.lower([evaluation.function]);
    return {
      evaluation,
      lenders,
      owners,
      compilation: { language, program, lowering, hir, functionNames: [], tests: [] },
    };
  };

  const used = new Set(borrowed.values());
  const lenders = visible.filter((module) => used.has(programOf(module)));
  const compiled = against(lenders);
  const [failing, another] = new Set(
    [...compiled.owners].filter(([{ type }]) => carriesErrors(type)).map(([, owner]) => owner),
  );
  if (another) {
    const message = `one eval cannot use the errors of both ${failing.name} and ${another.name}, since each numbers its own`;
    throw new CompileError([diagnose(source, 0, "type", message)]);
  }
  return !failing || failing === lenders[0] ? compiled : against([...new Set([failing, ...lenders])]);
}

function link(context: Context, { compilation, owners }: Compiled): TypedModule {
  const borrowed = { functions: new Map<string, Callable>(), data: new Map<string, number>() };

  for (const [definition, owner] of owners) {
    const symbol = compilation.lowering.symbolOf(definition);
    if (definition.kind === "cell") borrowed.data.set(symbol, owner.addressOf(definition));
    else borrowed.functions.set(symbol, owner.calleeOf(definition));
  }
  return new TypedModule(context, compilation.program.source.file, { ...compilation, borrowed });
}

/** A type comes out as its name, and a loaded module's function as one that can be called. */
function hostValue({ engine }: Context, { evaluation, lenders }: Compiled, result: unknown): unknown {
  const { known } = evaluation;
  const type = evaluation.function.type.result;
  if (!known) return withKnownFields(type.kind === "error_union" ? type.payload : type, result);
  if (known.type.kind === "type") return typeName(known.value as Type);

  const instance = known.type.kind === "function" ? (known.value as FunctionInstance) : undefined;
  const owner =
    instance && hasCode(instance) && lenders.find(({ compilation }) => compilation.program.declares(instance));
  if (!owner) return constantValue("eval", known);

  return throughHost(engine, owner.callable(instance));
}
