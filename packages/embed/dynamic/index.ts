/** What the loader needs for dynamically typed languages. None of it is loaded before one is used. */
import type { Source } from "../../diagnostics/index.ts";
import type { HirModule } from "../../hir/index.ts";
import type { LanguageGrammar } from "../../peg/index.ts";
import type { Program } from "../../typed-ast/index.ts";
import { type CompiledChunk, compileChunk } from "./compile.ts";
import { DynamicModule } from "./dynamic-module.ts";
import type { DynamicLanguage, ModuleRequest, SourceRequest, SupportedModule } from "./language.ts";
import type { Realm } from "./realm.ts";

export { Managed } from "./managed.ts";

export function create(
  realm: Realm,
  name: string,
  kind: ModuleRequest["kind"],
  existing?: SupportedModule,
): DynamicModule {
  return new DynamicModule(realm, { name, kind }, existing);
}

/** Compiles source as for a new module, which is then dropped. */
export function check(realm: Realm, name: string, request: SourceRequest): CompiledChunk {
  const module = create(realm, name, "scratch");
  try {
    return module.compile(request);
  } finally {
    module.unload();
  }
}

/** Every function of the source, for inspection. */
export function lower(realm: Realm, name: string, request: SourceRequest): HirModule {
  return lowerAll(check(realm, name, request));
}

/** The same without a runtime. Whether the variables that it does not define exist is for a load to say. */
export function lowerTree(
  grammar: LanguageGrammar,
  { rules }: DynamicLanguage,
  source: Source,
  tree: () => Program,
): HirModule {
  return lowerAll(compileChunk(grammar, rules, source, { tree, seesVariable: () => true }));
}

function lowerAll(chunk: CompiledChunk): HirModule {
  const parts = chunk.functions.map((fn) => fn.lower());
  const imports = new Map(parts.flatMap((part) => part.imports.map((wanted) => [wanted.symbol, wanted])));

  return {
    functions: parts.flatMap((part) => part.functions),
    imports: [...imports.values()],
    data: [...chunk.data, ...parts.flatMap((part) => part.data)],
  };
}
