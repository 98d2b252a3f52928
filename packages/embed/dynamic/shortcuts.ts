/**
 * What the specialiser copies in place of a call of an adapter: the unboxing, a small typed callee that only computes,
 * and the boxing. Since none of that has an effect, whatever is unusual starts again in the adapter itself, which gives
 * the same errors and traces as ever.
 */
import {
  type Block,
  CALL_SIGNATURE,
  DIRECT_ARGUMENTS,
  FALSE,
  FunctionBuilder,
  type HirFunction,
  type Instruction,
  Layout,
  NIL,
  optimize,
  RARE_SYMBOL,
  reversePostorder,
  type Site,
  SMALL_INT_LIMIT,
  type Value,
} from "../../hir/index.ts";
import type { FunctionType, Type } from "../../typed-ast/index.ts";
import { Address } from "../../wasm-backend/index.ts";
import type { Callable, Engine, GuestFunction } from "../engine/index.ts";
import { HighWord } from "./bits.ts";

/** A callee with more values than this, as it was lowered, would still be too large to inline once it is optimised. */
const MAX_CALLEE_VALUES = 400;

const PURE: readonly Instruction["op"][] = ["const", "compute", "select", "check", "poll"];

/** For a language that has integers. The shortcut is made when a caller is specialised, once the callee is hot. */
export function offerShortcut(
  engine: Engine,
  adapter: Callable,
  callee: GuestFunction,
  type: FunctionType,
  site: Site,
): () => void {
  let made: { replacements: number; shortcut: HirFunction | undefined } | undefined;

  return engine.offerShortcut(adapter, () => {
    if (!callee.isLoaded || callee.earned !== "optimized") return undefined;

    const replacements = engine.memory.view.getInt32(Address.replacements, true);
    if (made?.replacements !== replacements) {
      made = { replacements, shortcut: makeShortcut(callee, type, replacements, site) };
    }
    return made.shortcut;
  });
}

function makeShortcut(
  callee: GuestFunction,
  { params, result }: FunctionType,
  replacements: number,
  site: Site,
): HirFunction | undefined {
  const isScalar = ({ kind }: Type): boolean => kind === "int" || kind === "float" || kind === "bool";
  if (params.length > DIRECT_ARGUMENTS || !params.every(isScalar)) return undefined;

  const body = isScalar(result) || result.kind === "void" ? pureBodyOf(callee) : undefined;
  if (body === undefined) return undefined;

  const shortcut = new Shortcut(site);
  const { out } = shortcut;
  const [, , , ...direct] = out.params;
  shortcut.expect(out.compute("i32.eq", out.load("i32.load", out.i32(Address.replacements)), out.i32(replacements)));

  const args = params.map((param, index) => shortcut.unbox(param, direct[index]));
  const [value] = shortcut.copy(body, args);
  return shortcut.finish(result.kind === "void" ? out.i64(NIL) : shortcut.box(result, value));
}

function pureBodyOf({ hir, scope }: GuestFunction): HirFunction | undefined {
  if (hir.inline === "never" || hir.types.length > MAX_CALLEE_VALUES) return undefined;

  const { function: body } = optimize(hir, {
    tier: "optimized",
    callee: (symbol) => scope.function(symbol)?.hir,
    data: (symbol) => scope.data(symbol),
  });
  const order = reversePostorder(body);
  const isPure = ({ instructions, terminator }: Block, position: number): boolean =>
    instructions.every((each) => PURE.includes(each.op) && !("lanes" in each)) &&
    terminator.op !== "switch" &&
    terminator.edges.every(({ block }) => order.indexOf(block) > position);
  const returns = order.some(({ terminator }) => terminator.op === "return");
  return returns && order.every(isPure) && !body.types.includes("v128") ? body : undefined;
}

class Shortcut {
  readonly out: FunctionBuilder;
  readonly #site: Site;
  readonly #unusual: Block;

  constructor(site: Site) {
    this.#site = site;
    this.out = new FunctionBuilder(site.function, CALL_SIGNATURE, site);
    this.#unusual = this.out.newBlock();
  }

  expect(condition: Value, truth = true): void {
    const usual = this.out.newBlock();
    this.out.branch(condition, truth ? usual : this.#unusual, truth ? this.#unusual : usual);
    this.#enter(usual);
  }

  unbox(type: Type, value: Value): Value {
    const { out } = this;
    if (type.kind === "int") {
      this.#expectSmall(value, type.min, type.max);
      return type.bits > 32 ? value : out.compute("i32.wrap_i64", value);
    }
    if (type.kind !== "float") {
      this.expect(out.compute("i32.eq", out.compute("any.tag", value), out.i32(HighWord.boolean)));
      return out.compute("any.payload", value);
    }

    const [float, integer, both] = [out.newBlock(), out.newBlock(), out.newBlock(["f64"])];
    out.branch(out.compute("any.is_float", value), float, integer);
    this.#enter(float);
    out.jump(both, [out.compute("any.to_float", value)]);
    this.#enter(integer);
    this.expect(out.compute("any.is_int", value));
    out.jump(both, [out.compute("f64.convert_i64_s", value)]);
    this.#enter(both);
    return type.bits === 64 ? both.params[0] : out.compute("f32.demote_f64", both.params[0]);
  }

  box(type: Type, value: Value): Value {
    const { out } = this;
    if (type.kind === "float") {
      const float = type.bits === 64 ? value : out.compute("f64.promote_f32", value);
      this.expect(out.compute("f64.eq", float, float));
      return out.compute("any.from_float", float);
    }
    if (type.kind !== "int") return out.compute("any.make", out.i64(FALSE), value);
    if (type.bits <= 32) return out.compute(type.signed ? "i64.extend_i32_s" : "i64.extend_i32_u", value);

    this.#expectSmall(value, type.min, type.max);
    return value;
  }

  /** Gives the results. */
  copy(body: HirFunction, args: Value[]): Value[] {
    const { out } = this;
    const order = reversePostorder(body);
    const copies = new Map(order.map((block) => [block, out.newBlock(block.params.map((each) => body.types[each]))]));
    const copyOf = (block: Block): Block => copies.get(block) as Block;
    const end = out.newBlock(body.signature.results);
    const values: Value[] = [];
    const mapped = (each: Value[]): Value[] => each.map((value) => values[value]);

    out.jump(copyOf(order[0]), args);
    for (const block of order) {
      this.#enter(copyOf(block));
      for (const [index, param] of block.params.entries()) values[param] = copyOf(block).params[index];

      for (const instruction of block.instructions) {
        const [result] = instruction.results;
        const operands = mapped(instruction.args);
        if (instruction.op === "const") values[result] = out.const(body.types[result], instruction.value);
        else if (instruction.op === "compute") values[result] = out.compute(instruction.operator, ...operands);
        else if (instruction.op === "select") values[result] = out.select(operands[0], operands[1], operands[2]);
        else if (instruction.op === "check") this.expect(operands[0], false);
      }

      const { op, edges } = block.terminator;
      const operands = mapped(block.terminator.args);
      const [first, second] = edges.map((edge) => ({ block: copyOf(edge.block), args: mapped(edge.args) }));
      if (op === "branch") out.branch(operands[0], first.block, second.block, first.args, second.args);
      else if (op === "jump") out.jump(first.block, first.args);
      else if (op === "return") out.jump(end, operands);
      else out.jump(this.#unusual);
    }

    this.#enter(end);
    return end.params;
  }

  finish(result: Value): HirFunction {
    const { out } = this;
    out.return([result]);

    this.#enter(this.#unusual);
    out.call(RARE_SYMBOL, [], [], this.#site);
    const adapter = out.load("i32.load", out.params[0], Layout.Function.code);
    out.tailCallIndirect(CALL_SIGNATURE, adapter, [...out.params], this.#site);
    return out.finish();
  }

  /** Only an unboxed integer has bits in such a range, so this tests its type too. */
  #expectSmall(value: Value, min: bigint, max: bigint): void {
    const { out } = this;
    const low = min < -SMALL_INT_LIMIT ? -SMALL_INT_LIMIT : min;
    const high = max >= SMALL_INT_LIMIT ? SMALL_INT_LIMIT - 1n : max;

    if (low === -SMALL_INT_LIMIT) this.expect(out.compute("any.is_int", value));
    else this.expect(out.compute("i64.le_u", out.compute("i64.sub", value, out.i64(low)), out.i64(high - low)));
  }

  #enter(block: Block): void {
    this.out.seal(block);
    this.out.switchTo(block);
  }
}
