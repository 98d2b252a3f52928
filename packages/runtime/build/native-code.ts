/** Checks and lowers the Zig of an image. */
import { CompileError, type Diagnostic, Source } from "../../diagnostics/index.ts";
import { type HirModule, type ImageNamespace, Lowering } from "../../hir/index.ts";
import { fileKind, folderOf, joinPath, packagePath, readText, relativePath } from "../../platform/index.ts";
import {
  type Cell,
  type CheckedProgram,
  type CheckOptions,
  check,
  type FunctionInstance,
  type LanguageRules,
  type TypedProgram,
} from "../../typed-ast/index.ts";
import { layoutModule } from "./layout-module.ts";

/** The language that the runtime is written in. */
export interface NativeLanguage {
  readonly grammar: CheckOptions["language"] & { parse(source: Source): TypedProgram };
  readonly rules?: LanguageRules;
}

export interface NativeCode {
  hir: HirModule;
  /** For each symbol of the image, that of the function or data in `hir`. Several may name one function. */
  exports: Map<string, string>;
  /** The paths of the files that were read, from the package's root. */
  files: string[];
}

const NAMESPACES: readonly ImageNamespace[] = ["services", "operations", "calls", "intrinsics", "host"];
const RUNTIME_ROOT = "packages/runtime/zig/runtime.zig";

/** Throws one `CompileError` for all the symbols that fail. With `isThorough`, the root's own functions count too. */
export function lowerNativeCode(rootPath: string, language: NativeLanguage, isThorough = false): NativeCode {
  const sources = new Map<string, Source>();
  const program = checkFiles(relativePath(packagePath("."), rootPath), language, sources);
  const lowering = new Lowering(program);
  const hir: HirModule = { functions: [], imports: [], data: [] };
  const exports = new Map<string, string>();
  const problems = new Map<string, Diagnostic>();

  const attempt = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      for (const each of error.diagnostics) problems.set(`${each.file}:${each.line}:${each.message}`, each);
    }
  };

  const lower = (definition: FunctionInstance | Cell | undefined): string | undefined => {
    if (definition === undefined || !isLinkable(definition)) return undefined;

    const { functions, imports, data } = lowering.lower([definition]);
    hir.functions.push(...functions);
    hir.imports.push(...imports);
    hir.data.push(...data);
    return lowering.symbolOf(definition);
  };

  for (const namespace of NAMESPACES) {
    attempt(() => {
      for (const [name, resolve] of program.members(namespace)) {
        attempt(() => {
          const symbol = lower(resolve());
          if (symbol !== undefined) exports.set(`${namespace}.${name}`, symbol);
        });
      }
    });
  }
  if (isThorough) for (const name of program.functionNames) attempt(() => lower(program.function(name)));

  if (problems.size > 0) throw new CompileError([...problems.values()]);
  return { hir, exports, files: [...sources.keys()] };
}

function isLinkable(definition: FunctionInstance | Cell): boolean {
  if (definition.kind === "cell") return definition.storage === "global";
  return !definition.type.isGeneric && definition.type.result.kind !== "type";
}

function checkFiles(root: string, { grammar, rules }: NativeLanguage, sources: Map<string, Source>): CheckedProgram {
  const layout = layoutModule();

  const read = (file: string): Source => {
    const source = sources.get(file) ?? new Source(file, readText(packagePath(file)));
    sources.set(file, source);
    return source;
  };

  const resolve = (path: string, from: Source): Source | undefined => {
    if (path === "layout") return layout;

    const file = path === "runtime" ? RUNTIME_ROOT : joinPath(folderOf(from.file), path);
    return fileKind(packagePath(file)) === "file" ? read(file) : undefined;
  };

  const parse = (source: Source): TypedProgram => grammar.parse(source);
  return check(parse(read(root)), { rules, language: grammar, parse, resolve });
}
