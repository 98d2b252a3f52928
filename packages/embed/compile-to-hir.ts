/** The pipeline by hand: `runtime.compileModule(compileToHir(grammar.parse(source)))`. */
import type { Source } from "../diagnostics/index.ts";
import type { HirModule } from "../hir/index.ts";
import { grammarOf } from "../peg/index.ts";
import type { Program, TypedProgram } from "../typed-ast/index.ts";
import { type GrammarOptions, type Language, languageOf } from "./languages.ts";
import { loadDynamic } from "./load-dynamic.ts";
import { loadTyped } from "./load-typed.ts";
import type { Compilation } from "./typed/compile.ts";
import { reject } from "./values/describe.ts";

/** HIR has no source types, and calls from the host need them. So each one remembers how it was made. */
interface Origin {
  readonly language: Language;
  readonly source: Source;
  /** In a statically typed language. */
  readonly compilation?: () => Compilation;
  /** In a dynamically typed one, whose code is made for each runtime as it runs. */
  readonly tree?: () => Program;
}

const origins = new WeakMap<HirModule, Origin>();

export function compileToHir(tree: TypedProgram, options?: GrammarOptions): HirModule {
  const grammar = grammarOf(tree) ?? reject("the program", "what a grammar's parse returned", tree);
  const language = languageOf(grammar.name.toLowerCase(), grammar, options);
  const { source } = tree;

  if (language.dynamic) {
    const root = structuredClone(tree.root);
    const copy = () => structuredClone(root);
    const hir = loadDynamic().lowerTree(grammar, language.dynamic, source, copy);
    origins.set(hir, { language, source, tree: copy });
    return hir;
  }

  const compileTree = () => loadTyped().compile(language, tree, { purpose: "library" });

  // A loaded module goes on compiling as it is used, so each load after the first needs a compilation of its own.
  let unused: Compilation | undefined = compileTree();
  const { hir } = unused;
  const compilation = (): Compilation => {
    const next = unused ?? compileTree();
    unused = undefined;
    return { ...next, hir };
  };
  origins.set(hir, { language, source, compilation });
  return hir;
}

export function originOf(hir: HirModule): Origin {
  return origins.get(hir) ?? reject("the module", "what compileToHir returned", hir);
}
