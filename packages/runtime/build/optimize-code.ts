/** Optimises the functions of an image, callees first, and keeps those that its symbols still reach. */
import {
  type Block,
  CALL_SIGNATURE,
  type Data,
  type HirFunction,
  type HirModule,
  type Import,
  OPERATION_SIGNATURE,
  optimize,
  RARE_SYMBOL,
  type Value,
} from "../../hir/index.ts";
import { signatureKey } from "../../wasm-backend/index.ts";

/** Functions with these pass control along a chain of cases and into guest code, which must not deepen the stack. */
const TAIL_CALLED: ReadonlySet<string> = new Set([OPERATION_SIGNATURE, CALL_SIGNATURE].map(signatureKey));

/** A fiber that switches by a tail call has one frame fewer to save and resume. */
const UNWIND_SYMBOL = "engine.unwind";

/** In instructions. The inliner would refuse a larger callee, but only after simplifying it. */
const MAX_OFFERED_SIZE = 400;

export function optimizeCode(hir: HirModule, roots: Iterable<string>): HirModule {
  const bodies = new Map(hir.functions.map((fn) => [fn.symbol, fn]));
  const data = new Map(hir.data.map((each) => [each.symbol, each]));
  const imports = new Map(hir.imports.map((each) => [each.symbol, each]));
  /** Undefined while it is under way, so that a circle of calls is not inlined. */
  const optimized = new Map<string, HirFunction | undefined>();

  const optimizedBody = (symbol: string): HirFunction | undefined => {
    const body = bodies.get(symbol);
    if (body !== undefined && !optimized.has(symbol)) {
      optimized.set(symbol, undefined);
      const options = { tier: "optimized", keepsPolls: true, callee, data: (name: string) => data.get(name) } as const;
      optimized.set(symbol, optimize(body, options).function);
    }
    return optimized.get(symbol);
  };

  // A callee's slots would be set up on its caller's fast path too, and would cost the caller its tail calls.
  const callee = (symbol: string): HirFunction | undefined => {
    const fn = optimizedBody(symbol);
    return fn?.slots.length === 0 && sizeOf(fn.blocks) <= MAX_OFFERED_SIZE ? fn : undefined;
  };

  const kept: HirModule = { functions: [], imports: [], data: [] };
  const reached = new Set(roots);
  for (const symbol of reached) {
    const fn = optimizedBody(symbol);
    if (fn !== undefined) kept.functions.push(fn);
    else if (data.has(symbol)) kept.data.push(data.get(symbol) as Data);
    else if (symbol !== RARE_SYMBOL) kept.imports.push(imports.get(symbol) as Import);

    for (const used of fn ? symbolsIn(fn) : []) reached.add(used);
    for (const relocation of data.get(symbol)?.relocations ?? []) reached.add(relocation.symbol);
  }

  for (const fn of kept.functions) markTailCalls(fn);
  return kept;
}

export function sizeOf(blocks: Iterable<Block>): number {
  let size = 0;
  for (const { instructions } of blocks) size += 1 + instructions.filter(({ op }) => op !== "const").length;
  return size;
}

export function symbolsIn(fn: HirFunction): string[] {
  return fn.blocks.flatMap(({ instructions }) => instructions.flatMap((each) => ("symbol" in each ? each.symbol : [])));
}

function markTailCalls(fn: HirFunction): void {
  if (fn.slots.length > 0) return;

  for (const block of fn.blocks) {
    const call = block.instructions.findLast(({ op }) => op !== "const");
    if (call?.op !== "call" && call?.op !== "call_indirect") continue;

    const typesOf = (values: Value[]) => values.map((value) => fn.types[value]);
    const params = typesOf(call.args.slice(call.op === "call" ? 0 : 1));
    const isSwitch = call.op === "call" && call.symbol === UNWIND_SYMBOL;
    if (!isSwitch && !TAIL_CALLED.has(signatureKey({ params, results: typesOf(call.results) }))) continue;
    if (!returnsAtOnce(block, call.results[0])) continue;

    call.isTail = true;
    block.instructions.length = block.instructions.indexOf(call) + 1;
    block.terminator = { op: "return", args: [...call.results], edges: [] };
  }

  removeUnreachableBlocks(fn);
}

/** Whether `value` is all that is returned after `block`, through nothing but empty blocks. */
function returnsAtOnce({ id, terminator }: Block, value: Value): boolean {
  if (terminator.op === "return") return terminator.args.length === 1 && terminator.args[0] === value;
  if (terminator.op !== "jump") return false;

  const [{ block, args }] = terminator.edges;
  const passed = block.params[args.indexOf(value)] ?? value;
  return block.id > id && block.instructions.length === 0 && returnsAtOnce(block, passed);
}

function removeUnreachableBlocks(fn: HirFunction): void {
  const reached = new Set([fn.blocks[0]]);
  for (const { terminator } of reached) for (const { block } of terminator.edges) reached.add(block);

  fn.blocks = fn.blocks.filter((block) => reached.has(block));
  for (const [id, block] of fn.blocks.entries()) block.id = id;
}
