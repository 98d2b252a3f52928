/** Writes a whole typed program as one module that needs no engine: it has its own memory, table, stack and data. */
import { LinkError } from "../../diagnostics/index.ts";
import { type Data, type HirFunction, type HirModule, type Import, optimize, type Site } from "../../hir/index.ts";
import { alignUp, PAGE_BYTES } from "../abi.ts";
import { ModuleWriter } from "../binary/module-writer.ts";
import { planFrames } from "../codegen/frames.ts";
import { FunctionEncoder } from "../codegen/function-encoder.ts";
import type { Symbols } from "../codegen/unit-context.ts";
import { DATA_START, FAILURE_RECORD, STACK_TOP } from "./layout.ts";
import { BUILTINS } from "./pages.ts";
import { type Failure, PlainFrames, type StandaloneContext, withStackPointer } from "./plain-frames.ts";

/** What stands behind an import of the HIR: code that the module gets, or an import of its own. */
export type Provider = { builtin: keyof typeof BUILTINS } | { namespace: string; name: string };

export interface StandaloneOptions {
  /** Symbols of functions, by the names to export them under. */
  exports: ReadonlyMap<string, string>;
  /** It throws for an import that this kind of output cannot have. */
  provide(wanted: Import): Provider;
}

export interface Standalone {
  /** It exports its memory as "memory". */
  bytes: Uint8Array<ArrayBuffer>;
  /** Before it traps, code writes here its failure's number, from 1, and the message's arguments: 8 bytes each. */
  failureRecord: number;
  failures: Failure[];
}

export function encodeStandalone(hir: HirModule, { exports, provide }: StandaloneOptions): Standalone {
  const writer = new ModuleWriter();
  const functions = optimized(hir);
  const callables = new Map([...hir.imports, ...functions].map((each) => [each.symbol, each]));

  const provided = hir.imports.map((wanted) => {
    const provider = provide(wanted);
    if ("builtin" in provider) return BUILTINS[provider.builtin];
    return writer.importFunction(provider.name, wanted.signature, provider.namespace);
  });
  const indices = new Map<string, number>();
  for (const { symbol, signature } of callables.values())
    indices.set(symbol, writer.declare(withStackPointer(signature)));

  const { addresses, end } = placeData(hir.data);
  const slots = new Map<string, number>();
  const symbols: Symbols = {
    address: (symbol) => defined(addresses, symbol),
    callable(symbol) {
      if (!slots.has(symbol)) slots.set(symbol, slots.size + 1);
      return { slot: defined(slots, symbol), signature: defined(callables, symbol).signature };
    },
  };
  const indexOf = (symbol: string) => defined(indices, symbol);
  const { failures, numberOf } = numberFailures();
  const context: StandaloneContext = { writer, symbols, indexOf, numberOf, routines: null };

  for (const [position, target] of provided.entries()) {
    if (typeof target === "object") writer.define(target.locals, target.write);
    else defineForwarder(writer, target, hir.imports[position].signature.params.length, "out");
  }
  for (const plan of functions.map(planFrames)) {
    new FunctionEncoder(context, plan, "body", (_, values) => new PlainFrames(context, plan, values)).encode();
  }
  for (const [name, symbol] of exports) {
    const { signature } = defined(callables, symbol);
    writer.export(name, writer.declare(signature));
    defineForwarder(writer, indexOf(symbol), signature.params.length, "in");
  }

  const data = hir.data.filter(({ bytes }) => bytes.length > 0).map((each) => segmentOf(each, symbols));
  for (const [symbol, slot] of slots) writer.element(slot, indexOf(symbol));

  const bytes = writer.finish({ pages: Math.ceil(end / PAGE_BYTES), slots: slots.size + 1, data });
  return { bytes, failureRecord: FAILURE_RECORD, failures };
}

/** At the top tier, and without polls, since there is no engine to answer them. */
function optimized(hir: HirModule): HirFunction[] {
  const functions = new Map(hir.functions.map((fn) => [fn.symbol, fn]));
  const data = new Map(hir.data.map((each) => [each.symbol, each]));
  const program = { callee: (symbol: string) => functions.get(symbol), data: (symbol: string) => data.get(symbol) };

  return hir.functions.map((original) => {
    const fn = optimize(original, { tier: "optimized", ...program }).function;
    for (const block of fn.blocks) block.instructions = block.instructions.filter(({ op }) => op !== "poll");
    return fn;
  });
}

/** Unrolling and inlining copy a check many times, and the copies share a number. */
function numberFailures(): Pick<StandaloneContext, "numberOf"> & { failures: Failure[] } {
  const failures: Failure[] = [];
  const numbers = new Map<string, number>();

  const numberOf = (failure: Failure): number => {
    let key = failure.message;
    for (let site: Site | null = failure.site; site !== null; site = site.caller) {
      key += `\n${site.function} ${site.source.file}:${site.source.position(site.offset).line}`;
    }
    if (!numbers.has(key)) numbers.set(key, failures.push(failure));
    return defined(numbers, key);
  };
  return { failures, numberOf };
}

function placeData(data: Data[]): { addresses: Map<string, number>; end: number } {
  const addresses = new Map<string, number>();
  let end = DATA_START;

  for (const { symbol, size, alignment } of data) {
    const address = alignUp(end, alignment);
    addresses.set(symbol, address);
    end = address + Math.max(size, 1);
  }
  return { addresses, end };
}

function segmentOf({ symbol, bytes: original, relocations }: Data, symbols: Symbols) {
  const bytes = original.slice();
  const view = new DataView(bytes.buffer);

  for (const { at, kind, symbol: target, offset } of relocations) {
    view.setUint32(at, kind === "data" ? symbols.address(target) + offset : symbols.callable(target).slot, true);
  }
  return { address: symbols.address(symbol), bytes };
}

/** A call that comes in starts on an empty stack, and one that goes out leaves the stack pointer behind. */
function defineForwarder(writer: ModuleWriter, target: number, paramCount: number, direction: "in" | "out"): void {
  writer.define([], (code) => {
    if (direction === "in") code.i32(STACK_TOP);
    for (let index = 0; index < paramCount; index++) code.get(direction === "in" ? index : index + 1);
    code.call(target);
  });
}

function defined<T>(table: ReadonlyMap<string, T>, symbol: string): T {
  const found = table.get(symbol);
  if (found === undefined) throw new LinkError(symbol, `'${symbol}' is used, but is neither defined nor imported`);
  return found;
}
