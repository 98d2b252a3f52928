/** Wraps a typed function in one that takes and gives what a plugin's export does. */
import {
  abiOf,
  type Data,
  FunctionBuilder,
  type HirFunction,
  type Import,
  type Site,
  type Value,
  type ValueType,
} from "../../../hir/index.ts";
import { type FunctionInstance, layoutOf } from "../../../typed-ast/index.ts";
import { PAGE_BYTES } from "../../../wasm-backend/index.ts";
import { ELEMENT_ARRAYS } from "../../values/pointers.ts";
import { type BufferType, elementOf, headerOf, isBuffer, lowered, type PluginSignature } from "../types.ts";

/** Symbols that no source can spell. */
export const ALLOCATE: Import = { symbol: "(allocPages)", signature: { params: ["i32"], results: ["i32"] } };
export const FREE: Import = { symbol: "(freePages)", signature: { params: ["i32", "i32"], results: [] } };

/** The pages that hold the latest string or array result: their address, and how many there are. */
export const RESULT_PAGES: Data = {
  symbol: "(result pages)",
  size: 8,
  alignment: 4,
  isMutable: true,
  bytes: new Uint8Array(),
  relocations: [],
};

export function entryFor(instance: FunctionInstance, symbol: string, signature: PluginSignature): HirFunction {
  const { name, source, offset, type } = instance;
  const site: Site = { function: name, source, offset, caller: null };
  const { params, result } = lowered(signature);
  const results = result === "void" ? [] : [result as ValueType];
  const b = new FunctionBuilder(`(entry) ${symbol}`, { params: params as ValueType[], results }, site);

  const args = b.current.params.flatMap((value, index) => {
    const param = signature.params[index];
    if (!isBuffer(param)) return [value];
    return [b.compute("i32.add", value, b.i32(headerOf(param))), b.load("i32.load", value, headerOf(param) - 4)];
  });

  const abi = abiOf(type);
  const values = [...b.call(symbol, abi.signature.results, args, site)];
  if (type.result.kind === "error_union") {
    const { discriminant } = layoutOf(type.result);
    const position = abi.result.parts?.findIndex((part) => part.offset === discriminant) ?? -1;
    for (const code of position < 0 ? [] : values.splice(position, 1))
      b.check(code, `${name} returned error.{e}`, [code], site);
  }

  b.return(isBuffer(signature.result) ? [copyWithHeader(b, signature.result, values, site)] : values);
  return b.finish();
}

function copyWithHeader(b: FunctionBuilder, type: BufferType, [source, length]: Value[], site: Site): Value {
  const header = headerOf(type);
  const size = b.compute("i32.mul", length, b.i32(ELEMENT_ARRAYS[elementOf(type)].BYTES_PER_ELEMENT));
  const needed = b.compute("i32.div_u", b.compute("i32.add", size, b.i32(header + PAGE_BYTES - 1)), b.i32(PAGE_BYTES));
  const state = b.data(RESULT_PAGES.symbol);
  const [grow, ready] = [b.newBlock(), b.newBlock()];
  b.branch(b.compute("i32.gt_u", needed, b.load("i32.load", state, 4)), grow, ready);

  b.switchTo(grow);
  const [pages] = b.call(ALLOCATE.symbol, ["i32"], [needed], site);
  b.check(b.compute("i32.eqz", pages), "out of memory for the result", [], site);
  b.call(FREE.symbol, [], [b.load("i32.load", state), b.load("i32.load", state, 4)], site);
  b.store("i32.store", state, pages);
  b.store("i32.store", state, needed, 4);
  b.jump(ready);

  b.switchTo(ready);
  const address = b.load("i32.load", state);
  for (let word = 0; word < header; word += 4) b.store("i32.store", address, length, word);
  b.copy(b.compute("i32.add", address, b.i32(header)), source, size);
  return address;
}
