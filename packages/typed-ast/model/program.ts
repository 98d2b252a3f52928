import type { Source } from "../../diagnostics/index.ts";
import type { FunctionInstance } from "./checked.ts";
import type { Cell } from "./values.ts";

export interface TestCase {
  name: string;
  /** It takes nothing and returns `anyerror!void`. */
  function: FunctionInstance;
}

/**
 * One module with all that it imports. Only what is asked for is checked, so any method may throw a `CompileError`,
 * and the program stays usable after one.
 */
export interface CheckedProgram {
  readonly source: Source;
  /** The functions that the root file defines, in source order. */
  readonly functionNames: readonly string[];
  /** Those of them that are public or exported. */
  readonly publicNames: readonly string[];
  /** The constants and variables that the root file defines. */
  readonly variableNames: readonly string[];
  readonly publicVariableNames: readonly string[];

  /** Whether the root file declares anything of that name. */
  hasName(name: string): boolean;
  /** Whether it is a function or a variable of one of its containers. An instance of a generic function is not. */
  declares(definition: FunctionInstance | Cell): boolean;

  /** A function of the root file, or one inside it by a path such as `Game.update`. It may be generic. */
  function(path: string): FunctionInstance | undefined;
  variable(name: string): Cell | undefined;
  /** The public declarations of a container that the root file declares. Each is checked when it is called for. */
  members(container: string): Map<string, () => FunctionInstance | Cell | undefined>;
  /** What a script's top-level statements form, if it has any. */
  topLevel(): FunctionInstance | undefined;
  /** Those of the root file and of the files that they refer to. */
  tests(): TestCase[];

  /** A function of the language's support file, for operations too long to emit in line. */
  support(name: string): FunctionInstance | undefined;

  errorName(code: number): string | undefined;
  errorCode(name: string): number;
}
