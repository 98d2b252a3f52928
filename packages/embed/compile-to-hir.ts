/** The pipeline by hand: `runtime.compileModule(compileToHir(grammar.parse(source)))`. */
import { ZyntaxError } from "../diagnostics/index.ts";
import type { HirModule } from "../hir/index.ts";
import { grammarOf } from "../peg/index.ts";
import type { TypedProgram } from "../typed-ast/index.ts";
import { type GrammarOptions, languageOf } from "./languages.ts";
import { loadTyped } from "./load-typed.ts";
import type { Compilation } from "./typed/compile.ts";
import { reject } from "./values/describe.ts";

/** HIR has no source types, and calls from the host need them. So each one remembers how it was made. */
const origins = new WeakMap<HirModule, () => Compilation>();

export function compileToHir(tree: TypedProgram, options?: GrammarOptions): HirModule {
  const grammar = grammarOf(tree) ?? reject("the program", "what a grammar's parse returned", tree);
  const language = languageOf(grammar.name.toLowerCase(), grammar, options);
  if (language.dynamic) {
    throw new ZyntaxError(
      `compileToHir takes a statically typed language, and ${language.name} is not: use loadModule`,
    );
  }

  const compileTree = () => loadTyped().compile(language, tree, { purpose: "library" });

  // A loaded module goes on compiling as it is used, so each load after the first needs a compilation of its own.
  let unused: Compilation | undefined = compileTree();
  const { hir } = unused;
  origins.set(hir, () => {
    const compilation = unused ?? compileTree();
    unused = undefined;
    return compilation;
  });
  return hir;
}

export function compilationOf(hir: HirModule): Compilation {
  const origin = origins.get(hir) ?? reject("the module", "what compileToHir returned", hir);
  return { ...origin(), hir };
}
