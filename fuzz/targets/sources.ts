/** Each language's front end on mutated sources. What compiles is run under limits. */
import { readFileSync } from "node:fs";
import { CompileError, type TieredOptions, TieredRuntime, type ZyntaxError } from "../../packages/embed/index.ts";
import { corpusOf } from "../corpus.ts";
import { mutateText } from "../mutate.ts";
import { writeZigExpression } from "../programs/zig-expressions.ts";
import { referenceSyntaxError } from "../reference-lua.ts";
import { expectNoInternalError, refusalOf, type Target } from "../target.ts";

export const LIMITS = { fuel: 3_000_000, timeMs: 2000, memoryBytes: 64 * 2 ** 20, stackDepth: 20_000 };

const MODES: TieredOptions[] = [{}, {}, { warmThreshold: 2, hotThreshold: 5, backgroundOptimization: false }];

/** The reference has smaller limits on nesting, locals and registers. */
const REFERENCE_LIMIT = /overflow|too many|limit is/;

/** How a trap of WebAssembly reaches the host. */
const TRAP = /^(a pointer is outside|called a function pointer|reached code that|divide |remainder by|float unrep)/;

/** Zig can overwrite its own runtime, so it alone may trap. */
export function sourceTarget(
  language: string,
  { share, isMemorySafe }: { share: number; isMemorySafe: boolean },
): Target {
  const extension = `.${language}`;

  return {
    name: `${language}-source`,
    extension,
    share,
    generate: (random) => mutateText(random, corpusOf(extension)),

    check(path) {
      const source = readFileSync(path);
      let output = "";
      const print = (text: string) => {
        output += text;
      };
      const mode = MODES[source.length % MODES.length];
      using runtime = new TieredRuntime({ ...mode, limits: LIMITS, stdout: print, stderr: print, onWarning: print });

      const refusal = refusalOf(() => runtime.checkFile(path));
      if (language === "lua") compareSyntax(source, refusal);
      if (refusal) return false;

      const failures = [refusalOf(() => runtime.runFile(path))];
      if (language === "zig") {
        refusalOf(() => failures.push(...runtime.loadTests(path).map((test) => refusalOf(() => test.run()))));
      }
      expectNoInternalError(output);
      if (!isMemorySafe) return true;

      const trap = failures.find((failure) => failure && TRAP.test(failure.message));
      if (trap) throw trap;
      runtime.collectGarbage();
      if (runtime.eval(language, "6 * 7") !== 42) throw new Error("the runtime does not work afterwards");
      return true;
    },
  };
}

export const zigExpressionTarget: Target = {
  ...sourceTarget("zig", { share: 2, isMemorySafe: false }),
  name: "zig-expression",
  generate: writeZigExpression,
};

function compareSyntax(source: Uint8Array, refusal: ZyntaxError | undefined): void {
  const complaint = referenceSyntaxError(source);
  if (complaint === undefined || REFERENCE_LIMIT.test(complaint)) return;

  if (refusal instanceof CompileError !== (complaint !== "")) {
    throw new Error(`lua5.4 says: ${complaint || "it compiles"}\nwe say: ${refusal?.message ?? "it compiles"}`);
  }
}
