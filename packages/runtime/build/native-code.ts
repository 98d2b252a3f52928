/** Checks and lowers the Zig of an image. */
import { CompileError, type Diagnostic, LinkError, Source } from "../../diagnostics/index.ts";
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
import { signatureKey } from "../../wasm-backend/index.ts";
import { layoutModule } from "./layout-module.ts";
import { rewritePrimitives } from "./primitives.ts";

/** The language that the runtime is written in. */
export interface NativeLanguage {
  readonly grammar: CheckOptions["language"] & { parse(source: Source): TypedProgram };
  readonly rules?: LanguageRules;
}

export interface NativeCode {
  hir: HirModule;
  /** For each symbol of the image, that of the function or data in `hir`. Several may name one function. */
  exports: Map<string, string>;
}

export interface NativeOptions {
  /** Whether Zig's safety checks stay. */
  keepsChecks?: boolean;
  /** Whether the root's own functions are checked too, though no symbol needs them. */
  isThorough?: boolean;
}

const NAMESPACES: readonly ImageNamespace[] = ["services", "operations", "calls", "intrinsics", "host"];
const RUNTIME_ROOT = "packages/runtime/zig/runtime.zig";

/** Throws one `CompileError` for all the symbols that fail. */
export function lowerNativeCode(rootPath: string, language: NativeLanguage, options: NativeOptions = {}): NativeCode {
  const { keepsChecks = false, isThorough = false } = options;
  const program = checkFiles(relativePath(packagePath("."), rootPath), language);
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

  mergeExterns(hir, exports, lowering);
  for (const fn of hir.functions) attempt(() => rewritePrimitives(fn, keepsChecks));

  if (problems.size > 0) throw new CompileError([...problems.values()]);
  return { hir, exports };
}

/** Each declaration of an extern is lowered to a symbol of its own. This gives them all the one that links. */
function mergeExterns(hir: HirModule, exports: Map<string, string>, lowering: Lowering): void {
  const linked = (symbol: string): string => {
    const external = lowering.instanceOf(symbol)?.external;
    return external ? `${external.library ?? ""}.${external.name}` : symbol;
  };

  const instructions = hir.functions.flatMap(({ blocks }) => blocks.flatMap((block) => block.instructions));
  for (const user of [...instructions, ...hir.imports, ...hir.data.flatMap((data) => data.relocations)]) {
    if ("symbol" in user) user.symbol = linked(user.symbol);
  }
  for (const [name, symbol] of exports) exports.set(name, linked(symbol));

  const merged = new Map(hir.imports.map((each) => [each.symbol, each]));
  for (const { symbol, signature } of hir.imports) {
    const [one, other] = [signature, merged.get(symbol)?.signature ?? signature].map(signatureKey);
    if (one !== other) throw new LinkError(symbol, `the extern '${symbol}' is declared as both ${one} and ${other}`);
  }
  hir.imports = [...merged.values()];
}

function isLinkable(definition: FunctionInstance | Cell): boolean {
  if (definition.kind === "cell") return definition.storage === "global";
  return !definition.type.isGeneric && definition.type.result.kind !== "type";
}

function checkFiles(root: string, { grammar, rules }: NativeLanguage): CheckedProgram {
  const sources = new Map<string, Source>();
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
