/** `eval`: source that may be an expression, and that sees the globals of named modules too. */
import { CompileError, diagnose, type Source } from "../../../packages/diagnostics/index.ts";
import { type CompiledChunk, type Realm, type Value, wordsIn } from "../../../packages/embed/dynamic/toolkit.ts";
import { NIL } from "../../../packages/hir/index.ts";

const RETURN = "return ";

/** As an expression if it is one, and otherwise as statements. If it is neither, the reading that got further says why. */
export function compileEvaluated(source: Source, compile: (text: string) => CompiledChunk): CompiledChunk {
  const attempt = (text: string): CompiledChunk | CompileError => {
    try {
      return compile(text);
    } catch (error) {
      if (error instanceof CompileError) return error;
      throw error;
    }
  };

  const expression = attempt(RETURN + source.text);
  if (!(expression instanceof CompileError)) return expression;

  const statements = attempt(source.text);
  if (!(statements instanceof CompileError)) return statements;

  const [[first], [second]] = [expression.diagnostics, statements.diagnostics];
  const column = first.line === 1 ? first.column - RETURN.length : first.column;
  // An error within the added `return` is about the source as a whole.
  if (column < 1) throw new CompileError([diagnose(source, 0, first.stage, first.message)]);
  if ((first.line - second.line || column - second.column) <= 0) throw statements;

  const before = source.text.split("\n", first.line - 1).reduce((length, line) => length + line.length + 1, 0);
  throw new CompileError([diagnose(source, before + column - 1, first.stage, first.message)]);
}

/** `lenders` are the tables of the named modules, the latest first. Source that needs none runs on the globals themselves. */
export function environmentFor({ heap, call }: Realm, source: Source, lenders: readonly Value[]): Value {
  const globals = call("sharedEnvironment");
  if (lenders.length === 0) return globals;

  const owners = wordsIn(source).flatMap((word) => {
    const name = heap.string(word);
    const owner = [globals, ...lenders].find((table) => call("rawGet", table, name) !== NIL);
    return owner === undefined || owner === globals ? [] : [name, owner];
  });
  if (owners.length === 0) return globals;

  const table = heap.collection("Table");
  heap.addAll(table, owners);
  return call("borrowingEnvironment", table);
}
