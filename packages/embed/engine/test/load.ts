import { readFileSync } from "node:fs";
import { type HirModule, parseModule, type Signature } from "../../../hir/index.ts";
import { Engine, type EngineOptions, type GuestFunction, type GuestModule, type RawFunction } from "../index.ts";

export const PROGRAMS = readFileSync(new URL("programs.hir", import.meta.url), "utf8");
export const UNARY: Signature = { params: ["i32"], results: ["i32"] };

export interface Loaded {
  engine: Engine;
  module: GuestModule;
  fn(symbol: string): GuestFunction;
  call: (symbol: string, ...args: Parameters<RawFunction>) => ReturnType<RawFunction>;
}

/** Every import is bound to `host`. A warning means that a promotion failed, so it fails the test. */
export function load(options: EngineOptions = {}, host: RawFunction = (n) => n, hir?: HirModule): Loaded {
  const onWarning = (message: string): void => {
    throw new Error(message);
  };
  const engine = new Engine({ onWarning, ...options });
  const module = engine.createModule();
  module.add(hir ?? parseModule(PROGRAMS, "programs.hir"), ({ signature }) => engine.hostFunction(signature, host));

  const fn = (symbol: string): GuestFunction => {
    const found = module.function(symbol);
    if (found === undefined) throw new Error(`no function '${symbol}'`);
    return found;
  };
  return { engine, module, fn, call: (symbol, ...args) => engine.entry(fn(symbol))(...args) };
}

export function thrownBy(action: () => unknown): unknown {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

/** What `grid` returns. */
export function gridSum(rows: number, columns: number): number {
  const triangle = (n: number): bigint => (BigInt(n) * BigInt(n - 1)) / 2n;
  return Number(BigInt.asIntN(32, triangle(rows) * triangle(columns)));
}
