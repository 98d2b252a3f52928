/** What the loader needs for dynamically typed languages. None of it is loaded before one is used. */
import type { HirModule } from "../../hir/index.ts";
import type { CompiledChunk } from "./compile.ts";
import { DynamicModule } from "./dynamic-module.ts";
import type { ModuleRequest, SourceRequest } from "./language.ts";
import type { Realm } from "./realm.ts";

export { Managed } from "./managed.ts";

export function create(realm: Realm, name: string, kind: ModuleRequest["kind"]): DynamicModule {
  return new DynamicModule(realm, { name, kind });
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
  const chunk = check(realm, name, request);
  const parts = chunk.functions.map((fn) => fn.lower());
  const imports = new Map(parts.flatMap((part) => part.imports.map((wanted) => [wanted.symbol, wanted])));

  return {
    functions: parts.flatMap((part) => part.functions),
    imports: [...imports.values()],
    data: [...chunk.data, ...parts.flatMap((part) => part.data)],
  };
}
