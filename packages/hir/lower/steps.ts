/** The steps that have no control flow of their own: memory, aggregates and arithmetic. */
import {
  type ArrayType,
  BOOL,
  integerBehind,
  isSlice,
  layoutOf,
  type Operand,
  type PointerType,
  type Step,
  type StepOf,
  type StructType,
  sizeOf,
  type Type,
  U16,
  USIZE,
  type VectorType,
} from "../../typed-ast/index.ts";
import type { Value } from "../ir.ts";
import { shapeOf } from "./abi.ts";
import {
  integerOf,
  scalarBinary,
  scalarCompare,
  scalarConvert,
  scalarOverflow,
  scalarUnary,
  wordOf,
} from "./arithmetic/scalars.ts";
import * as words from "./arithmetic/words.ts";
import { copyBytes } from "./bulk.ts";
import type { Emitter } from "./emitter.ts";
import { elementOffset, type Results } from "./results.ts";
import {
  addressOf,
  fill,
  type Held,
  inMemory,
  inParts,
  type Location,
  load,
  NOTHING,
  type Piece,
  type Place,
  partsOf,
  project,
  store,
} from "./storage.ts";
import { isSmallArray, keepsPointee } from "./usage.ts";
import { isBitPacked } from "./vectors/lanes.ts";

type ControlOp = "param" | "call" | "check" | "fail" | "block" | "break" | "loop" | "if" | "switch" | "return";

/** Offsets from here up are negative ones that have wrapped, which a load's own offset cannot express. */
const MAX_OFFSET = 2 ** 31;

export function lowerValueStep(e: Emitter, r: Results, step: Exclude<Step, { op: ControlOp }>): Held | undefined {
  switch (step.op) {
    case "local":
      return r.declare(step);
    case "ref":
      return reference(r, step.value);
    case "load": {
      const held = load(e, step.type, r.place(step.pointer));
      return held.kind !== "memory" || r.usages.staysUnchanged(r.usages.of(step)) ? held : r.snapshot(step, held);
    }
    case "store":
      store(e, step.value.type, r.held(step.value), r.place(step.pointer));
      return undefined;
    case "field_pointer":
      return moved(r.place(step.pointer), layoutOf(pointeeOf(step.pointer)).offsets[step.index]);
    case "payload_pointer":
      return r.place(step.pointer);
    case "element_pointer":
      return elementPointer(e, r, step);
    case "copy": {
      const length = e.opWith("mul", indexOf(e, r, step.count), sizeOf(pointeeOf(step.to)));
      copyBytes(e, r.place(step.to) as Location, r.place(step.from) as Location, length);
      return undefined;
    }
    case "fill":
      fill(e, step.value.type, r.held(step.value), r.place(step.to) as Location, indexOf(e, r, step.count));
      return undefined;

    case "aggregate":
      return aggregate(r, step);
    case "splat":
      if (step.type.kind === "vector") return inParts(r.vectors.splat(step.type, r.parts(step.value)));
      return sequence(step.type, [{ ...piece(r, step.value, 0), count: (step.type as ArrayType).length }]);
    case "field":
      return field(e, r, step);
    case "element":
      return element(e, r, step);
    case "variant":
      return variant(r, step);
    case "discriminant":
      return discriminant(e, r, step);
    case "payload":
      return project(e, step.value.type, r.held(step.value), 0, step.type);

    case "binary": {
      const [a, b] = [r.typed(step.left), r.typed(step.right)];
      return inParts(isVector(a) ? r.vectors.binary(step.operator, a, b) : scalarBinary(e, step.operator, a, b));
    }
    case "overflow":
      return overflow(e, r, step);
    case "compare": {
      const [a, b] = [r.typed(step.left), r.typed(step.right)];
      if (isVector(a)) return inParts(r.vectors.compare(step.operator, a, b, step.type as VectorType));
      return inParts(scalarCompare(e, step.operator, a, b));
    }
    case "unary": {
      const a = r.typed(step.value);
      if (isVector(a)) return inParts(r.vectors.unary(step.operator, a, step.type as VectorType));
      return inParts(scalarUnary(e, step.operator, a, step.type));
    }
    case "convert": {
      if (step.conversion === "bits") return reinterpret(e, r, step.value, step.type);
      const a = r.typed(step.value);
      if (isVector(a)) return inParts(r.vectors.convert(step.conversion, a, step.type as VectorType));
      return inParts(scalarConvert(e, step.conversion, a, step.type));
    }
    case "select":
      return select(e, r, step);
    case "shuffle":
      return inParts(r.vectors.shuffle(r.typed(step.left), r.typed(step.right), step.lanes, step.type as VectorType));
    case "reduce":
      return inParts(r.vectors.reduce(step.operator, r.typed(step.value)));
  }
}

function isVector({ type }: { type: Type }): boolean {
  return type.kind === "vector";
}

function pointeeOf(pointer: Operand): Type {
  return (pointer.type as PointerType).pointee;
}

function moved(place: Place, offset: number): Place {
  return offset === 0 ? place : { ...place, offset: place.offset + offset };
}

function indexOf(e: Emitter, r: Results, operand: Operand): Value {
  return words.resize(e, wordOf(e, r.typed(operand)), integerOf(operand.type).signed, 32)[0];
}

function reference(r: Results, value: Operand): Place {
  if (value.op !== "const" && !r.usages.of(value).needsAddress) {
    return { kind: "view", type: value.type, held: r.held(value), offset: 0 };
  }
  const { base, offset } = r.location(value);
  return { kind: "address", base, offset };
}

function indexed(e: Emitter, base: Value, index: Value, stride: number): Value {
  const isPowerOfTwo = stride > 0 && (stride & (stride - 1)) === 0;
  return e.op("add", base, isPowerOfTwo ? e.opWith("shl", index, Math.log2(stride)) : e.opWith("mul", index, stride));
}

function elementPointer(e: Emitter, r: Results, step: StepOf<"element_pointer">): Place {
  const place = r.place(step.pointer);
  const stride = sizeOf(pointeeOf(step));
  const index = indexOf(e, r, step.index);

  const known = e.constantOf(index);
  const offset = known === undefined ? -1 : place.offset + Number(known) * stride;
  if (place.kind !== "address" || (offset >= 0 && offset < MAX_OFFSET)) return { ...place, offset };

  // Only an index into an array is known not to go backwards, where the base alone could wrap below zero.
  if ((step.pointer.type as PointerType).size === "one" && known === undefined) {
    return { kind: "address", base: indexed(e, place.base, index, stride), offset: place.offset };
  }
  return { kind: "address", base: indexed(e, addressOf(e, place), index, stride), offset: 0 };
}

function piece(r: Results, operand: Operand, offset: number): Piece {
  return { offset, type: operand.type, held: r.held(operand), count: 1 };
}

function constantPiece(type: Type, value: bigint | boolean, offset: number): Piece {
  return { offset, type, held: { kind: "constant", value }, count: 1 };
}

/** Adds the sentinel, if the type has one. */
function sequence(type: Type, pieces: Piece[]): Held {
  if (type.kind === "array" && type.sentinel) {
    const held: Held = { kind: "constant", value: type.sentinel.value };
    pieces.push({ offset: type.length * sizeOf(type.element), type: type.element, held, count: 1 });
  }
  return { kind: "pieces", pieces };
}

function aggregate(r: Results, step: StepOf<"aggregate">): Held {
  const { type, elements } = step;
  if (isSlice(type)) return inParts(elements.map((operand) => r.scalar(operand)));

  const pieces = elements.map((operand, index) => piece(r, operand, elementOffset(step, index)));
  if (type.kind !== "struct") return sequence(type, pieces);
  return { kind: "pieces", pieces: pieces.filter((_, index) => !type.fields()[index].isComptime) };
}

function field(e: Emitter, r: Results, step: StepOf<"field">): Held {
  const { type } = step.value;
  const declared = type.kind === "struct" ? type.fields()[step.index] : undefined;
  if (declared?.isComptime && declared.defaultValue) return { kind: "constant", value: declared.defaultValue() };
  return project(e, type, r.held(step.value), layoutOf(type).offsets[step.index], step.type);
}

function element(e: Emitter, r: Results, step: StepOf<"element">): Held {
  const { type } = step.value;
  const stride = sizeOf(step.type);
  if (stride === 0) return NOTHING;

  const at = (index: number): Held => project(e, type, r.held(step.value), index * stride, step.type);
  const index = indexOf(e, r, step.index);
  const known = e.constantOf(index);
  if (known !== undefined && Number(known) >>> 0 < sizeOf(type) / stride) return at(Number(known));

  if (isSmallArray(type) && step.value.op !== "const") {
    let chosen = partsOf(e, step.type, at(0));
    for (let other = 1; other < sizeOf(type) / stride; other++) {
      chosen = words.select(e, e.opWith("eq", index, other), partsOf(e, step.type, at(other)), chosen);
    }
    return inParts(chosen);
  }

  const { base, offset } = r.location(step.value);
  return load(e, step.type, { kind: "address", base: indexed(e, base, index, stride), offset });
}

function variant(r: Results, { type, index, payload }: StepOf<"variant">): Held {
  const at = layoutOf(type).discriminant;
  if (type.kind === "error_union" && index === 1) return { kind: "pieces", pieces: [piece(r, payload, at as number)] };

  const pieces = [piece(r, payload, 0)];
  const tag = type.kind === "union" ? type.tag() : null;
  if (type.kind === "union" && tag) {
    const { name } = type.fields()[index];
    pieces.push(constantPiece(tag, tag.members().find((member) => member.name === name)?.value ?? 0n, at as number));
  } else if (at !== null) {
    pieces.push(type.kind === "optional" ? constantPiece(BOOL, true, at) : constantPiece(U16, 0n, at));
  }
  return { kind: "pieces", pieces };
}

function discriminant(e: Emitter, r: Results, { value, type }: StepOf<"discriminant">): Held {
  const isPointer = value.type.kind === "pointer";
  const read = (offset: number, wanted: Type): Held =>
    isPointer ? load(e, wanted, moved(r.place(value), offset)) : project(e, value.type, r.held(value), offset, wanted);

  const at = layoutOf(isPointer ? pointeeOf(value) : value.type).discriminant;
  return at === null ? inParts([words.isNonzero(e, partsOf(e, USIZE, read(0, USIZE)))]) : read(at, type);
}

function overflow(e: Emitter, r: Results, step: StepOf<"overflow">): Held {
  const [a, b] = [r.typed(step.left), r.typed(step.right)];
  const fields = (step.type as StructType).fields();
  const { offsets } = layoutOf(step.type);
  const both = isVector(a)
    ? r.vectors.overflow(step.operator, a, b, fields[1].type as VectorType)
    : scalarOverflow(e, step.operator, a, b);

  const pieces = both.map((values, index): Piece => {
    return { offset: offsets[index], type: fields[index].type, held: inParts(values), count: 1 };
  });
  return { kind: "pieces", pieces };
}

function select(e: Emitter, r: Results, { condition, ifTrue, ifFalse, type }: StepOf<"select">): Held {
  if (isVector(condition)) return inParts(r.vectors.select(r.typed(condition), r.typed(ifTrue), r.typed(ifFalse)));
  if (shapeOf(type).parts) return inParts(words.select(e, r.scalar(condition), r.parts(ifTrue), r.parts(ifFalse)));

  const [first, second] = [ifTrue, ifFalse].map((operand) => addressOf(e, r.location(operand)));
  return inMemory({ base: e.select(r.scalar(condition), first, second), offset: 0 }, true);
}

function reinterpret(e: Emitter, r: Results, value: Operand, to: Type): Held {
  const from = value.type;
  if (keepsPointee(from, to)) return r.place(value);
  if (from.kind === "pointer" && to.kind === "pointer" && isSlice(from) === isSlice(to)) {
    return isSlice(from) ? inParts(r.parts(value)) : r.place(value);
  }
  if (integerBehind(from) && integerBehind(to)) return inParts(scalarConvert(e, "truncate", r.typed(value), to));

  const isSameElements = "element" in from && "element" in to && from.element === to.element;
  if (isSameElements || !(isBitPacked(from) || isBitPacked(to))) return project(e, from, r.held(value), 0, to);

  if (from.kind === "vector" && to.kind === "vector" && from.length === to.length) {
    const areIntegers = integerBehind(from.element) && integerBehind(to.element);
    if (areIntegers) return inParts(r.vectors.convert("truncate", r.typed(value), to));
  }

  const bits = isBitPacked(from) ? r.vectors.pack(r.typed(value)) : r.typed(value);
  if (isBitPacked(to)) return inParts(r.vectors.unpack(bits, to as VectorType));
  return project(e, bits.type, inParts(bits.values), 0, to);
}
