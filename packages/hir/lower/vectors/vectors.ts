/**
 * Operations on vectors: with SIMD where WebAssembly has the operation, and lane by lane where it does not.
 *
 * A vector of bools is a byte of 0 or 1 a lane, as in memory. The mask that it was made from is remembered, so a
 * comparison that feeds a selection or a reduction is used as it is, and the bytes are dropped as dead code.
 */
import {
  type BinaryOperator,
  bitSizeOf,
  type Comparison,
  type Conversion,
  intType,
  type StepOf,
  sizeOf,
  type UnaryOperator,
  type VectorType,
} from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import type { Operator } from "../../operators.ts";
import { isSimd, V128_BYTES } from "../abi.ts";
import { type Arithmetic, INTEGER_OVERFLOW } from "../arithmetic/overflow.ts";
import {
  scalarBinary,
  scalarCompare,
  scalarConvert,
  scalarOverflow,
  scalarUnary,
  type Typed,
  wordOf,
} from "../arithmetic/scalars.ts";
import * as words from "../arithmetic/words.ts";
import type { Emitter } from "../emitter.ts";
import { extract, lanesOf } from "../parts.ts";
import { requireParts } from "../storage.ts";
import { simdConvert } from "./conversions.ts";
import {
  anyLane,
  fromLanes,
  gather,
  integerLanes,
  laneAt,
  laneFormOf,
  type Mask,
  resizeLanes,
  signOf,
  simd,
} from "./lanes.ts";
import { type Binary, simdBinary, simdCompare, simdOverflows, simdUnary, simdWrapping } from "./simd.ts";

const BYTES = integerLanes(1);

export class Vectors {
  readonly #e: Emitter;
  /** Both are keyed by a vector's first part, and hold for a vector that has all the same parts. */
  readonly #masks = new Map<Value, { parts: Value[]; length: number; mask: Mask }>();
  readonly #splats = new Map<Value, { type: VectorType; lane: Value }>();

  constructor(e: Emitter) {
    this.#e = e;
  }

  splat(type: VectorType, lane: Value[]): Value[] {
    const e = this.#e;
    if (!isSimd(type)) return fromLanes(e, type, () => lane);

    const vector = e.compute(`${lanesOf(requireParts(e, type.element)[0])}.splat` as Operator, lane[0]);
    this.#splats.set(vector, { type, lane: lane[0] });
    return requireParts(e, type).map(() => vector);
  }

  binary(operator: BinaryOperator, a: Typed, b: Typed): Value[] {
    const e = this.#e;
    const type = a.type as VectorType;
    const form = laneFormOf(type);

    if (isSimd(type) && (operator === "and" || operator === "or" || operator === "xor")) {
      const combine: Binary = (left, right) => e.op(operator, left, right);
      const known = type.element.kind === "bool" ? this.#knownMask(a) : undefined;
      if (!known) return zip(a.values, b.values, combine);
      return this.#bools({ ...known, values: zip(known.values, this.#mask(b, known.width), combine) }, type.length);
    }

    const native = form && simdBinary(e, operator, form);
    if (native) return zip(a.values, b.values, native);

    if (form && (operator === "add" || operator === "sub" || (operator === "mul" && form.width < 8))) {
      const results = zip(a.values, b.values, (left, right) => simdWrapping(e, operator, form, left, right));
      const values = results.map((r, index) => simdOverflows(e, operator, form, a.values[index], b.values[index], r));
      e.failIf(anyLane(e, { width: form.width, values }, type.length), INTEGER_OVERFLOW);
      return results;
    }

    const count = form && (operator === "shl" || operator === "shr") ? this.#uniformCount(b, form.width) : undefined;
    if (form && count !== undefined) {
      return a.values.map((value) => simd(e, form, operator === "shl" ? "shl" : `shr_${signOf(form)}`, value, count));
    }
    return fromLanes(e, type, (index) => scalarBinary(e, operator, laneAt(e, a, index), laneAt(e, b, index)));
  }

  overflow(operator: Arithmetic | "shl", a: Typed, b: Typed, flags: VectorType): [Value[], Value[]] {
    const e = this.#e;
    const lanes = Array.from({ length: flags.length }, (_, index) => {
      return scalarOverflow(e, operator, laneAt(e, a, index), laneAt(e, b, index));
    });
    return [
      fromLanes(e, a.type as VectorType, (index) => lanes[index][0]),
      fromLanes(e, flags, (index) => lanes[index][1]),
    ];
  }

  compare(operator: Comparison, a: Typed, b: Typed, result: VectorType): Value[] {
    const e = this.#e;
    const type = a.type as VectorType;
    if (!isSimd(type)) {
      return fromLanes(e, result, (index) => scalarCompare(e, operator, laneAt(e, a, index), laneAt(e, b, index)));
    }

    const { element } = type;
    const form = laneFormOf(type) ?? integerLanes(sizeOf(element), element.kind === "int" && element.signed);
    const values = zip(a.values, b.values, (left, right) => simdCompare(e, operator, form, left, right));
    return this.#bools({ width: form.width, values }, type.length);
  }

  unary(operator: UnaryOperator, a: Typed, result: VectorType): Value[] {
    const e = this.#e;
    const type = a.type as VectorType;
    if (type.element.kind === "bool") {
      const { width, values } = this.#anyMask(a);
      return this.#bools({ width, values: values.map((value) => e.op("not", value)) }, type.length);
    }

    const form = laneFormOf(type);
    const native = form && simdUnary(e, operator, form);
    if (native) return a.values.map(native);
    return fromLanes(e, result, (index) => scalarUnary(e, operator, laneAt(e, a, index), result.element));
  }

  convert(conversion: Exclude<Conversion, "bits">, a: Typed, result: VectorType): Value[] {
    const e = this.#e;
    return (
      simdConvert(e, conversion, a.type as VectorType, result, a.values) ??
      fromLanes(e, result, (index) => scalarConvert(e, conversion, laneAt(e, a, index), result.element))
    );
  }

  select(condition: Typed, a: Typed, b: Typed): Value[] {
    const e = this.#e;
    const type = a.type as VectorType;
    if (isSimd(type)) {
      const masks = this.#mask(condition, sizeOf(type.element));
      return masks.map((mask, index) => e.op("bitselect", a.values[index], b.values[index], mask));
    }
    return fromLanes(e, type, (index) => {
      const [chosen, ifTrue, ifFalse] = [condition, a, b].map((vector) => laneAt(e, vector, index).values);
      return words.select(e, chosen[0], ifTrue, ifFalse);
    });
  }

  shuffle(a: Typed, b: Typed, lanes: (number | null)[], result: VectorType): Value[] {
    const e = this.#e;
    if (!isSimd(result)) {
      return fromLanes(e, result, (index) => {
        const lane = lanes[index];
        return lane === null ? null : (lane >= 0 ? laneAt(e, a, lane) : laneAt(e, b, ~lane)).values;
      });
    }

    const width = sizeOf(result.element);
    return gather(e, [...a.values, ...b.values], lanes.length * width, (byte) => {
      const lane = lanes[Math.floor(byte / width)];
      if (lane === null) return -1;
      return (lane >= 0 ? lane * width : a.values.length * V128_BYTES + ~lane * width) + (byte % width);
    });
  }

  reduce(reduction: StepOf<"reduce">["operator"], a: Typed): Value[] {
    const e = this.#e;
    const type = a.type as VectorType;
    const { element, length } = type;
    if (element.kind === "bool" && reduction === "or") return [anyLane(e, this.#anyMask(a), length)];
    if (element.kind === "bool" && reduction === "and") {
      const { width, values } = this.#anyMask(a);
      return [e.op("eqz", anyLane(e, { width, values: values.map((value) => e.op("not", value)) }, length))];
    }

    const isArithmetic = reduction === "add" || reduction === "mul";
    const operator = isArithmetic && element.kind !== "float" ? (`${reduction}_wrap` as const) : reduction;
    const combine = this.#associative(operator, type);
    if (combine && (length * sizeOf(element)) % V128_BYTES === 0) {
      let all = a.values.reduce(combine);
      for (let half = V128_BYTES / 2; half >= sizeOf(element); half /= 2) {
        all = combine(all, gather(e, [all], V128_BYTES, (byte) => byte ^ half)[0]);
      }
      return laneAt(e, { type, values: a.values.with(0, all) }, 0).values;
    }

    let total = laneAt(e, a, 0);
    for (let index = 1; index < length; index++) {
      total = { type: element, values: scalarBinary(e, operator, total, laneAt(e, a, index)) };
    }
    return total.values;
  }

  /** The lanes of a vector with nothing between them, as one unsigned integer. */
  pack(a: Typed): Typed {
    const e = this.#e;
    const { element, length } = a.type as VectorType;
    const type = intType(bitSizeOf(a.type), false);
    const size = words.wordSize(type.bits);
    requireParts(e, type);

    let bits = words.constant(e, size, 0n);
    const append = (word: words.Word, at: number): void => {
      bits = words.bitwise(e, "or", words.shift(e, "shl", words.resize(e, word, false, size), e.i32(at)), bits);
    };

    if (element.kind === "bool") {
      const { width, values } = this.#anyMask(a);
      for (const [index, mask] of values.entries()) {
        append([simd(e, integerLanes(width), "bitmask", mask)], (index * V128_BYTES) / width);
      }
    } else {
      const lane = { bits: bitSizeOf(element), signed: false };
      for (let index = 0; index < length; index++) {
        append(words.normalize(e, lane, wordOf(e, laneAt(e, a, index))), index * lane.bits);
      }
    }
    return { type, values: words.normalize(e, type, bits) };
  }

  unpack(a: Typed, result: VectorType): Value[] {
    const e = this.#e;
    const type = intType(bitSizeOf(result), false);
    const bits = extract(e, requireParts(e, a.type), a.values, 0, requireParts(e, type));
    return fromLanes(e, result, (index) => {
      const values = words.shift(e, "shr_u", bits, e.i32(index * bitSizeOf(result.element)));
      return scalarConvert(e, "truncate", { type, values }, result.element);
    });
  }

  /** Sums and products of floats depend on their order, which is from the first lane to the last. */
  #associative(operator: BinaryOperator, type: VectorType): Binary | null {
    const form = laneFormOf(type);
    if (!form || operator === "add" || operator === "mul") return null;
    if (operator === "and" || operator === "or" || operator === "xor") return (a, b) => this.#e.op(operator, a, b);
    return simdBinary(this.#e, operator, form);
  }

  /** The count of a shift that moves every lane as far, and by less than its width. */
  #uniformCount(counts: Typed, width: number): Value | undefined {
    const e = this.#e;
    const type = counts.type as VectorType;
    if (!isSimd(type) || 2 ** bitSizeOf(type.element) > 8 * width) return undefined;

    const [first] = counts.values;
    const splat = this.#splats.get(first);
    if (splat?.type === type && counts.values.every((value) => value === first)) return splat.lane;

    const lanes = Array.from({ length: type.length }, (_, index) => {
      const bytes = e.constantOf(counts.values[index >> 4]);
      return bytes === undefined ? Number.NaN : Number((BigInt(bytes) >> BigInt(8 * (index % V128_BYTES))) & 0xffn);
    });
    return lanes.every((lane) => lane === lanes[0]) ? e.i32(lanes[0]) : undefined;
  }

  #bools(mask: Mask, length: number): Value[] {
    const e = this.#e;
    const bytes = resizeLanes(e, mask.values, integerLanes(mask.width, true), 1, length);
    const parts = bytes.map((value) => simd(e, BYTES, "neg", value));
    this.#masks.set(parts[0], { parts, length, mask });
    return parts;
  }

  #knownMask({ type, values }: Typed): Mask | undefined {
    const known = this.#masks.get(values[0]);
    const isSame =
      known?.length === (type as VectorType).length && known.parts.every((part, at) => part === values[at]);
    return isSame ? known.mask : undefined;
  }

  #anyMask(bools: Typed): Mask {
    return (
      this.#knownMask(bools) ?? { width: 1, values: bools.values.map((value) => simd(this.#e, BYTES, "neg", value)) }
    );
  }

  #mask(bools: Typed, width: number): Value[] {
    const mask = this.#anyMask(bools);
    return resizeLanes(this.#e, mask.values, integerLanes(mask.width, true), width, (bools.type as VectorType).length);
  }
}

function zip(a: Value[], b: Value[], combine: Binary): Value[] {
  return a.map((left, index) => combine(left, b[index]));
}
