/** Casts between pointers, and between a pointer and its address. */
import {
  ANYOPAQUE,
  type Checker,
  checking,
  type IntrinsicCall,
  isPacked,
  isSlice,
  layoutOf,
  NULL,
  type Operand,
  type PointerType,
  sizeOf,
  type Type,
  U8,
  USIZE,
} from "../../../packages/typed-ast/index.ts";
import { argument, argumentAs, type Builtins, requireField, resultType, spanOf, textArgument } from "./arguments.ts";

const {
  advance,
  binary,
  bitCast,
  choose,
  coerce,
  compare,
  constant,
  discriminantOf,
  failIf,
  fitsInMemory,
  makeSlice,
  payloadOf,
  pointerAlignment,
  pointerType,
  quoted,
  retype,
  sizeConstant,
  sliceAddress,
  unary,
} = checking;

const POINTER_CASTS: ReadonlySet<string> = new Set([
  "ptrCast",
  "alignCast",
  "constCast",
  "volatileCast",
  "addrSpaceCast",
]);

export const pointerCasts: Builtins = {
  ptrCast: castPointer,
  alignCast: castPointer,
  constCast: castPointer,
  volatileCast: castPointer,
  addrSpaceCast: castPointer,

  intFromPtr(c, { args }) {
    const value = argument(c, args[0]);
    if (pointerIn(c, value.type).size === "slice" && value.type.kind === "optional") {
      c.fail(`expected pointer, found ${quoted(value.type)}`);
    }
    return bitCast(c, isSlice(value.type) ? sliceAddress(c, value) : value, USIZE);
  },

  ptrFromInt(c, call) {
    const type = pointerResult(c, call);
    const pointer = pointerIn(c, type);
    const number = argumentAs(c, call.args[0], USIZE);
    if (pointer.size === "slice") c.fail(`integer cannot be converted to slice type ${quoted(type)}`);

    if (type === pointer && pointer.size !== "c") {
      failIf(c, compare(c, "eq", number, sizeConstant(0)), "cast causes pointer to be null");
    }
    checkAlignment(c, number, pointer);
    return bitCast(c, number, type);
  },

  fieldParentPtr(c: Checker, call) {
    const type = pointerIn(c, pointerResult(c, call));
    const name = textArgument(c, call.args[0]);
    const parent = type.pointee;
    if (parent.kind !== "struct" && parent.kind !== "union") {
      c.fail(`expected pointer to struct or union type, found ${quoted(type)}`);
    }

    const index = requireField(c, parent, name);
    const traits = { isConst: type.isConst, alignment: 1 };
    const field = argumentAs(c, call.args[1], c.types.pointer(parent.fields()[index].type, traits));
    const offset = parent.kind === "union" ? 0 : layoutOf(parent).offsets[index] / (isPacked(parent) ? 8 : 1);
    if (!Number.isInteger(offset)) c.fail("@fieldParentPtr of a packed field inside a byte is not supported");
    return retype(c, advance(c, field, sizeConstant(-offset >>> 0), c.types.pointer(U8, traits)), type);
  },
};

/** Casts that are nested in one another are one cast, and each allows one kind of change. */
function castPointer(c: Checker, call: IntrinsicCall): Operand {
  const allowed = new Set([call.name]);
  let node = call.args[0];
  for (; node.kind === "Intrinsic" && POINTER_CASTS.has(node.name); node = node.args[0]) {
    if (allowed.has(node.name)) c.fail(`redundant @${node.name}`, node.start);
    allowed.add(node.name);
  }

  const needsResult = allowed.has("ptrCast") || allowed.has("alignCast");
  const wanted = needsResult ? pointerResult(c, call) : null;
  const value =
    node.kind === "Intrinsic" && node.name === "fieldParentPtr" ? argument(c, node, wanted) : argument(c, node);
  const from = pointerIn(c, value.type);
  const source = allowed.has("constCast") ? c.types.pointer(from.pointee, { ...from, isConst: false }) : from;
  if (!wanted) return retype(c, value, value.type === from ? source : c.types.optional(source));

  const to = pointerIn(c, wanted);
  checkCast(c, call.name, allowed, source, to);
  const cast = (pointer: Operand): Operand => {
    const result = reshape(c, pointer, to);
    const thin = to.size === "slice" ? sliceAddress(c, result) : result;
    if (thin.op !== "const" && pointerAlignment(to) > pointerAlignment(from)) {
      checkAlignment(c, bitCast(c, thin, USIZE), to);
    }
    return result;
  };
  if (value.type === from) return from.size === "c" && wanted !== to ? coerce(c, cast(value), wanted) : cast(value);

  const isPresent = discriminantOf(c, value);
  const payload = (): Operand => cast(payloadOf(c, value, 0, from));
  if (wanted !== to || to.size === "c") return choose(c, isPresent, wanted, payload, () => constant(NULL, null));
  failIf(c, unary(c, "not", isPresent), "cast causes pointer to be null");
  return payload();
}

function checkCast(c: Checker, name: string, allowed: Set<string>, from: PointerType, to: PointerType): void {
  if (from.bitField) c.fail(`@${name} of a pointer to a packed field inside a byte is not supported`);
  if (from.isConst && !to.isConst) c.fail(`@${name} discards const qualifier; use @constCast to allow that`);
  if (!allowed.has("alignCast") && pointerAlignment(to) > pointerAlignment(from)) {
    c.fail(`@${name} increases pointer alignment; use @alignCast to assert it`);
  }
  if (allowed.has("ptrCast")) return;

  const element =
    from.size === "one" && from.pointee.kind === "array" && to.size !== "one" ? from.pointee.element : null;
  const isErased = to.pointee === ANYOPAQUE;
  if (!isErased && !fitsInMemory(c, element ?? from.pointee, to.pointee)) {
    c.fail(`pointer element type ${quoted(from.pointee)} cannot coerce into element type ${quoted(to.pointee)}`);
  }
}

/** A slice keeps its size in bytes. */
function reshape(c: Checker, pointer: Operand, to: PointerType): Operand {
  const from = pointerType(pointer);
  if (to.size !== "slice") return retype(c, from.size === "slice" ? sliceAddress(c, pointer) : pointer, to);

  const { start, length, element } = spanOf(c, pointer);
  if (!length) c.fail("illegal pointer cast to slice");
  const [before, after] = [sizeOf(element), sizeOf(to.pointee)];
  if (before === after) return makeSlice(c, to, start, length);
  if (after === 0) c.fail(`cannot infer length of slice of zero-bit ${quoted(to.pointee)} from ${quoted(from)}`);

  const bytes = binary(c, "mul", length, sizeConstant(before));
  const rest = binary(c, "rem", bytes, sizeConstant(after));
  failIf(c, compare(c, "ne", rest, sizeConstant(0)), "slice length does not divide exactly into destination elements");
  return makeSlice(c, to, start, binary(c, "div_trunc", bytes, sizeConstant(after)));
}

function checkAlignment(c: Checker, number: Operand, type: PointerType): void {
  const alignment = pointerAlignment(type);
  if (alignment === 1) return;
  const rest = binary(c, "and", number, sizeConstant(alignment - 1));
  failIf(c, compare(c, "ne", rest, sizeConstant(0)), "incorrect alignment");
}

function pointerResult(c: Checker, call: IntrinsicCall): Type {
  const type = resultType(c, call);
  const whole = call.expected?.kind === "error_union" ? call.expected.payload : call.expected;
  return whole?.kind === "optional" ? c.types.optional(type) : type;
}

function pointerIn(c: Checker, type: Type): PointerType {
  const pointer = type.kind === "optional" ? type.inner : type;
  return pointer.kind === "pointer" ? pointer : c.fail(`expected pointer type, found ${quoted(type)}`);
}
