/** Compile-time values of the library's types, made from plain data by field name. */
import {
  address,
  type Checker,
  type Constant,
  checking,
  type PointerType,
  type Type,
  U8,
  type Value,
  type VectorType,
} from "../../../packages/typed-ast/index.ts";

const { constant, defined, fieldIndex, memberValue, reference } = checking;

/**
 * A string is text or an enum's member, a list is a slice, and an object is a struct, or a union if that is what
 * the type says. An optional is null or its payload. A constant goes where a pointer is wanted, by reference.
 */
export type Data = boolean | number | bigint | string | null | Type | Constant | Data[] | Fields;

export interface Fields {
  [name: string]: Data;
}

export function fromData(c: Checker, type: Type, data: Data): Value {
  switch (type.kind) {
    case "optional":
      return data === null ? null : [fromData(c, type.inner, data)];
    case "int":
    case "comptime_int":
      return BigInt(data as number | bigint);
    case "enum":
      return memberValue(type, data as string) as bigint;
    case "struct":
      return type.fields().map((field) => fromData(c, field.type, (data as Fields)[field.name]));
    case "union": {
      const [[name, payload]] = Object.entries(data as Fields);
      const index = fieldIndex(type, name);
      return [BigInt(index), fromData(c, type.fields()[index].type, payload)];
    }
    case "pointer": {
      if (typeof data === "string") return textConstant(c, data).value;
      if (!Array.isArray(data)) return defined(c, reference(c, data as Constant));
      const elements = data.map((element) => fromData(c, type.pointee, element));
      const cell = c.compilation.constantCell(c.types.array(data.length, type.pointee), elements);
      return [address(cell), BigInt(data.length)];
    }
    default:
      return data as Value;
  }
}

/** `[]const u8` */
export function bytesType(c: Checker): PointerType {
  return c.types.pointer(U8, { size: "slice", isConst: true });
}

/** `[:0]const u8` */
export function textType(c: Checker): PointerType {
  return c.types.pointer(U8, { size: "slice", isConst: true, sentinel: { value: 0n } });
}

export function textConstant(c: Checker, bytes: string): Constant {
  return constant(textType(c), [address(c.compilation.stringCell(bytes)), BigInt(bytes.length)]);
}

/** A vector whose lanes are all `value`. */
export function uniform(type: VectorType, value: Value): Constant {
  return constant(type, new Array<Value>(type.length).fill(value));
}

/** UTF-8, with one character for each byte. */
export function encodeBytes(text: string): string {
  return byteString(new TextEncoder().encode(text));
}

/** One character for each byte. */
export function byteString(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}
