/** A typed module as a whole program: its entry point and its tests. */
import { CompileError, diagnose, RuntimeError } from "../../diagnostics/index.ts";
import { U8 } from "../../typed-ast/index.ts";
import type { TypedModule } from "./typed-module.ts";

export interface RunResult {
  exitStatus: number;
  /** What the program returned, unless that is nothing or its exit status. */
  text?: string;
}

export interface LoadedTest {
  name: string;
  /** A failure is thrown, as a `RuntimeError`. */
  run(): "passed" | "skipped";
}

/** `topLevelValue` is the result if there is no entry point, which only a script may lack. */
export function runEntryPoint(module: TypedModule, topLevelValue: unknown): RunResult {
  const { program, language } = module.compilation;
  const { entryPoint, options } = language.grammar;

  const main = entryPoint === null ? undefined : program.function(entryPoint) && module.function(entryPoint);
  if (!main) {
    if (entryPoint === null || options.script) return resultOf(topLevelValue);
    throw new CompileError([diagnose(program.source, 0, "type", `there is no function '${entryPoint}' to run`)]);
  }

  const { result } = main.type;
  const value = main.call([]);
  const isStatus = (result.kind === "error_union" ? result.payload : result) === U8;
  return isStatus ? { exitStatus: value as number } : resultOf(value);
}

function resultOf(value: unknown): RunResult {
  if (value === undefined) return { exitStatus: 0 };
  return { exitStatus: 0, text: typeof value === "string" ? value : show(value) };
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value) || value instanceof Uint8Array) return `[${Array.from(value, show).join(", ")}]`;

  const fields = Object.entries(value).map(([name, field]) => `${name}: ${show(field)}`);
  return `{ ${fields.join(", ")} }`;
}

export function testsOf(module: TypedModule): LoadedTest[] {
  const { program, language, tests } = module.compilation;
  const finishTest = program.support("finishTest");
  const hasLeaked = () => finishTest !== undefined && module.callable(finishTest).call([]) === true;

  return tests.map((test) => ({
    name: test.name,
    run: () => {
      try {
        module.callable(test.function, "the test").call([]);
      } catch (error) {
        // A failed test may well have left memory behind. That is not held against the next one.
        hasLeaked();

        const isSkip = error instanceof RuntimeError && error.value !== undefined && error.value === language.skipError;
        if (isSkip) return "skipped";
        throw error;
      }

      if (hasLeaked()) throw new RuntimeError("the test leaked memory");
      return "passed";
    },
  }));
}
