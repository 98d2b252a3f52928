/** Functions that the host gives to a language's own library. */
import type { Signature, ValueType } from "../../hir/index.ts";

export interface Service {
  signature: Signature;
  /** An `i64` is a bigint, and anything else a number. */
  run: (...args: never[]) => unknown;
  /** It cannot fail or call back, so it is imported as it is. */
  isPure?: boolean;
  /** No limit stops the guest as it returns, since what it gives or takes would be lost. */
  isHandover?: boolean;
}

export function define<Args extends (number | bigint)[] = number[]>(
  params: ValueType[],
  results: ValueType[],
  run: (...args: Args) => unknown,
): Service {
  return { signature: { params, results }, run: run as unknown as Service["run"] };
}

/** For a language's own services. They share one signature, since each other one costs a WebAssembly module. */
export function valueService(run: (a: bigint, b: bigint, c: bigint) => bigint): Service {
  return define<[bigint, bigint, bigint]>(["i64", "i64", "i64"], ["i64"], run);
}

export function own<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}
