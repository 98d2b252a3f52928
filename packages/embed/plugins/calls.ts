/** Calls an export of a plugin with JavaScript values. Strings and arrays are copied, in the layouts of pointers.ts. */
import { ConversionError } from "../../diagnostics/index.ts";
import type { FloatType, IntType } from "../../typed-ast/index.ts";
import { alignUp } from "../../wasm-backend/index.ts";
import type { RawValue } from "../engine/index.ts";
import type { PlainFunction } from "../modules.ts";
import { BOOL_SCALAR, floatScalar, integerScalar, type Scalar } from "../typed/scalars.ts";
import { isList, type List, reject } from "../values/describe.ts";
import { ARRAY_HEADER, ELEMENT_ARRAYS, type ElementType } from "../values/pointers.ts";
import { ZyntaxArray, ZyntaxString } from "../values/resident.ts";
import { decodeText, encodeText } from "../values/text.ts";
import type { PluginInstance } from "./instance.ts";
import type { PluginMemory } from "./memory.ts";
import {
  type BufferType,
  elementOf,
  headerOf,
  isBuffer,
  type PluginSignature,
  type ScalarType,
  sourceTypeOf,
} from "./types.ts";

const ALIGNMENT = 8;

type Elements = List & ArrayBufferView;

function scalarOf(name: ScalarType): Scalar {
  if (name === "bool") return BOOL_SCALAR;

  const type = sourceTypeOf(name);
  return type.kind === "float" ? (floatScalar(type as FloatType) as Scalar) : integerScalar(type as IntType);
}

export function bindExport(plugin: PluginInstance, name: string, signature: PluginSignature): PlainFunction {
  const { params, result } = signature;
  const code = plugin.code(name);
  const memory = plugin.memory as PluginMemory;
  const hasBuffers = params.some(isBuffer);

  const converters = params.map((type, index): ((value: unknown) => RawValue | Elements) => {
    const place = `argument ${index + 1} of ${name}`;
    if (isBuffer(type)) return (value) => toElements(place, type, value);

    const { toRaw } = scalarOf(type);
    return (value) => toRaw(value) ?? reject(place, type, value);
  });

  let finish: (raw: RawValue) => unknown = () => undefined;
  if (isBuffer(result)) finish = (raw) => readResult(memory, result, (raw as number) >>> 0);
  else if (result !== "void") finish = scalarOf(result).fromRaw;

  const callWithBuffers = (args: unknown[], values: (RawValue | Elements)[]): unknown => {
    const sizes = values.map((each) =>
      typeof each === "object" ? alignUp(ARRAY_HEADER + each.byteLength, ALIGNMENT) : 0,
    );
    const start = memory.borrow(sizes.reduce((sum, size) => sum + size));

    try {
      let next = start;
      const raws = values.map((value, index) => {
        if (typeof value !== "object") return value;

        writeBuffer(memory, params[index] as BufferType, next, value);
        next += sizes[index];
        return next - sizes[index];
      });
      const value = finish(code(...raws));

      for (const [index, type] of params.entries()) {
        if (isBuffer(type) && type !== "string") copyBack(memory, type, raws[index] as number, args[index]);
      }
      return value;
    } finally {
      memory.giveBack(start);
    }
  };

  return (...args) => {
    if (args.length !== params.length) {
      throw new ConversionError(`the call of ${name}`, `${params.length} arguments`, String(args.length));
    }

    const values = converters.map((convert, index) => convert(args[index]));
    return plugin.run(name, () =>
      hasBuffers ? callWithBuffers(args, values) : finish(code(...(values as RawValue[]))),
    );
  };
}

/** A copy, since making room for the arguments may move the memory under a view. */
function contentsOf(value: unknown): unknown {
  if (value instanceof ZyntaxString) return value.asBytes().slice();
  return value instanceof ZyntaxArray ? value.view().slice() : value;
}

function toElements(place: string, type: BufferType, given: unknown): Elements {
  const value = contentsOf(given);
  const element = elementOf(type);
  if (element === "u8" && typeof value === "string") return encodeText(value);
  if (value instanceof ELEMENT_ARRAYS[element]) return value;

  // An empty table comes out of a guest as an empty object.
  const isEmpty = value?.constructor === Object && Object.keys(value).length === 0;
  const list = isEmpty ? [] : isList(value) ? value : reject(place, type, value);
  const { toRaw } = scalarOf(element);
  const elements: Elements = new ELEMENT_ARRAYS[element](list.length);
  for (let index = 0; index < list.length; index++) {
    elements[index] = toRaw(list[index]) ?? reject(`${place}[${index}]`, element, list[index]);
  }
  return elements;
}

function writeBuffer(memory: PluginMemory, type: BufferType, address: number, elements: Elements): void {
  const header = headerOf(type);
  const { buffer, byteOffset, byteLength, length } = elements;

  const view = memory.view(address, header);
  for (let word = 0; word < header; word += 4) view.setUint32(word, length, true);
  memory.range(address + header, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
}

function readElements(memory: PluginMemory, element: ElementType, address: number, length: number): Elements {
  const Kind = ELEMENT_ARRAYS[element];
  return new Kind(memory.range(address, length * Kind.BYTES_PER_ELEMENT).slice().buffer);
}

function copyBack(memory: PluginMemory, type: BufferType, address: number, list: unknown): void {
  if (!isList(list)) return;

  const elements = readElements(memory, elementOf(type), address + headerOf(type), list.length);
  for (let index = 0; index < list.length; index++) list[index] = elements[index];
}

function readResult(memory: PluginMemory, type: BufferType, address: number): unknown {
  const header = headerOf(type);
  const length = memory.view(address, header).getUint32(header - 4, true);
  const elements = readElements(memory, elementOf(type), address + header, length);

  if (type === "string") return decodeText(elements as Uint8Array);
  return type === "bytes" ? elements : [...elements];
}
