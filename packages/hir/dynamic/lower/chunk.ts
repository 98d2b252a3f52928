/** Turns a resolved program into a chunk: prototypes for all its functions now, and the HIR of each when it is asked for. */
import type { ResolvedFunction, ResolvedProgram } from "../../../typed-ast/index.ts";
import type { Data } from "../../ir.ts";
import type { Chunk, ChunkFunction } from "../chunk.ts";
import { Layout } from "../layout.ts";
import { lowerFunction } from "./function.ts";
import { ANCHOR, linkageSymbol, nameOf, prototypeSymbol, symbolOf } from "./symbols.ts";

export function lowerChunk(program: ResolvedProgram): Chunk {
  const data: Data[] = [
    { symbol: ANCHOR, size: 4, alignment: 4, isMutable: true, bytes: new Uint8Array(0), relocations: [] },
  ];

  const functions = program.functions.map((fn): ChunkFunction => {
    const symbol = symbolOf(program, fn);
    data.push(prototypeOf(fn, symbol));
    return {
      symbol,
      prototype: prototypeSymbol(symbol),
      linkage: linkageSymbol(symbol),
      name: nameOf(program, fn),
      start: fn.node.start,
      end: fn.node.end,
      captureNames: [...fn.captures.keys()],
      lower: () => lowerFunction(program, fn),
    };
  });
  return { source: program.source, anchor: ANCHOR, data, functions };
}

function prototypeOf({ node, captures }: ResolvedFunction, symbol: string): Data {
  const { code, anchor, parameterCount, captureCount, isVariadic, size } = Layout.Prototype;
  const params = node.kind === "Program" ? [] : node.params;
  const restCount = params.at(-1)?.isRest ? 1 : 0;

  const bytes = new Uint8Array(size);
  const setCount = (at: number, count: number): void => {
    bytes[at] = count;
    bytes[at + 1] = count >> 8;
  };
  setCount(parameterCount, params.length - restCount);
  setCount(captureCount, captures.size);
  bytes[isVariadic] = restCount;

  return {
    symbol: prototypeSymbol(symbol),
    size,
    alignment: 4,
    isMutable: false,
    bytes,
    relocations: [
      { at: code, kind: "function", symbol, offset: 0 },
      { at: anchor, kind: "data", symbol: ANCHOR, offset: 0 },
    ],
  };
}
