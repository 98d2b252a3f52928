/** Operations on and through pointers. Each is done at once if the pointer is known and its target may be. */
import type { Constant, Operand } from "../model/checked.ts";
import { alignmentOf, layoutOf, sizeOf } from "../model/layout.ts";
import { type PointerType, type Type, USIZE, VOID } from "../model/types.ts";
import { type Address, address, type Cell, UNDEF, type Value } from "../model/values.ts";
import { readCell, writeCell } from "./cells.ts";
import { type Checker, constant } from "./checker.ts";
import { defined, requireLasting, requireRuntime } from "./known.ts";
import { onlyValue } from "./type-traits.ts";

/** How many run-time branches were around each compile-time variable when it was declared. */
const declarationDepths = new WeakMap<Cell, number>();

export function pointerType(pointer: Operand): PointerType {
  return pointer.type as PointerType;
}

export function cellPointer(c: Checker, cell: Cell): Constant {
  if (cell.storage === "comptime" && !c.isComptime) declarationDepths.set(cell, c.runtimeDepth);
  const traits = { isConst: cell.storage === "constant", alignment: cell.alignment };
  return constant(c.types.pointer(cell.type, traits), address(cell));
}

/** A constant pointer to a value. */
export function reference(c: Checker, value: Operand): Operand {
  if (value.op === "const") {
    const isFunction = value.type.kind === "function" && value.value !== UNDEF;
    const base = isFunction ? (value.value as Address["base"]) : c.compilation.constantCell(value.type, value.value);
    if (base?.kind === "instance") c.reach(base);
    return constant(c.types.pointer(value.type, { isConst: true }), address(base));
  }
  return c.emit("ref", c.types.pointer(value.type, { isConst: true }), { value });
}

export function load(c: Checker, pointer: Operand): Operand {
  const type = pointerType(pointer).pointee;
  if (pointer.op === "const") {
    const { base, offset } = defined(c, pointer) as Address;
    if (base?.kind === "instance") return constant(type, base);
    if (base && base.storage !== "global") return constant(type, readCell(c, base, offset, type));
  }

  const only = onlyValue(type);
  if (only !== undefined) return constant(type, only);
  requireRuntime(c, type);
  return c.emit("load", type, { pointer });
}

/** `value` has the pointee's type. */
export function store(c: Checker, pointer: Operand, value: Operand): void {
  if (pointerType(pointer).isConst) c.fail("cannot assign to constant");
  const target = pointer.op === "const" ? (defined(c, pointer) as Address) : null;
  if (target?.base?.kind !== "cell" || target.base.storage === "global") {
    requireLasting(c, value);
    if (onlyValue(value.type) === undefined) c.emit("store", VOID, { pointer, value });
    return;
  }

  if (target.base.storage === "constant") c.fail("cannot assign to constant");
  if (value.op !== "const") c.fail("cannot store runtime value in compile time variable");
  if (c.runtimeDepth > (declarationDepths.get(target.base) ?? c.runtimeDepth)) {
    c.fail("store to comptime variable depends on runtime condition");
  }
  writeCell(c, target.base, target.offset, value.type, value.value);
}

/** Whether what the pointer points to is known now. */
export function pointsToKnown(pointer: Operand): boolean {
  if (pointer.op !== "const" || pointer.value === UNDEF) return false;
  const { base } = pointer.value as Address;
  return base?.kind === "cell" && base.storage !== "global";
}

export function fieldPointer(c: Checker, pointer: Operand, index: number, field: Type): Operand {
  const owner = pointerType(pointer);
  const offset = layoutOf(owner.pointee).offsets[index];
  const declared = owner.pointee.kind === "struct" ? owner.pointee.fields()[index].alignment : null;
  const type = partPointer(c, owner, field, declared);
  if (pointer.op === "const") return constant(type, displace(defined(c, pointer), offset));
  return c.emit("field_pointer", type, { pointer, index });
}

/** `pointer` is thin, and `index` a `usize`. */
export function elementPointer(c: Checker, pointer: Operand, index: Operand, element: Type): Operand {
  return advance(c, pointer, index, partPointer(c, pointerType(pointer), element, null));
}

/** `pointer` plus `count` of `type`'s pointees, as a `type`. */
export function advance(c: Checker, pointer: Operand, count: Operand, type: PointerType): Operand {
  if (pointer.op !== "const" || count.op !== "const") return c.emit("element_pointer", type, { pointer, index: count });
  const elements = Number(BigInt.asIntN(USIZE.bits, defined(c, count) as bigint));
  return constant(type, displace(pointer.value, elements * sizeOf(type.pointee)));
}

export function payloadPointer(c: Checker, pointer: Operand, index: number, payload: Type): Operand {
  const type = partPointer(c, pointerType(pointer), payload, null);
  return pointer.op === "const" ? constant(type, pointer.value) : c.emit("payload_pointer", type, { pointer, index });
}

/** The same bits as another type, where a compile-time value has one form in both. */
export function retype(c: Checker, value: Operand, type: Type): Operand {
  if (value.type === type) return value;
  return value.op === "const" ? constant(type, value.value) : c.emit("convert", type, { conversion: "bits", value });
}

/** A part is no more aligned than its whole. */
function partPointer(c: Checker, owner: PointerType, part: Type, declared: number | null): PointerType {
  const inherited = owner.alignment !== null && owner.alignment < alignmentOf(part) ? owner.alignment : declared;
  const alignment = inherited !== null && inherited === alignmentOf(part) ? null : inherited;
  return c.types.pointer(part, { isConst: owner.isConst, alignment });
}

function displace(value: Value, bytes: number): Value {
  if (value === UNDEF) return UNDEF;
  const { base, offset } = value as Address;
  return address(base, base ? offset + bytes : (offset + bytes) >>> 0);
}
