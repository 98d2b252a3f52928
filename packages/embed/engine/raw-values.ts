import type { ValueType } from "../../hir/index.ts";
import { Address, TRANSFER_STRIDE } from "../../wasm-backend/index.ts";

/** A bigint for `i64`, and a number otherwise. Integers come out signed. */
export type RawValue = number | bigint;
/** Nothing, one value, or an array of several. */
export type RawResult = RawValue | RawValue[] | undefined;
export type RawFunction = (...args: RawValue[]) => RawResult;

export function zeroResult(types: ValueType[]): RawResult {
  return asResult(types.map((type) => (type === "i64" ? 0n : 0)));
}

export function asResult(values: RawValue[]): RawResult {
  return values.length > 1 ? values : values[0];
}

/** The results that the last resumer left, or the arguments of a failure's message. */
export function readTransfer(view: DataView, types: ValueType[]): RawValue[] {
  return types.map((type, index) => readValue(view, Address.transfer + index * TRANSFER_STRIDE, type));
}

/** Leaves a call's results for the resumer of the frame that made it. */
export function writeTransfer(view: DataView, types: ValueType[], result: RawResult): void {
  const values = Array.isArray(result) ? result : [result];
  for (const [index, type] of types.entries()) {
    writeValue(view, Address.transfer + index * TRANSFER_STRIDE, type, values[index] ?? 0);
  }
}

function readValue(view: DataView, address: number, type: ValueType): RawValue {
  switch (type) {
    case "i32":
      return view.getInt32(address, true);
    case "i64":
      return view.getBigInt64(address, true);
    case "f32":
      return view.getFloat32(address, true);
    case "f64":
      return view.getFloat64(address, true);
    case "v128":
      throw new TypeError("a v128 cannot cross into JavaScript");
  }
}

function writeValue(view: DataView, address: number, type: ValueType, value: RawValue): void {
  switch (type) {
    case "i32":
      view.setInt32(address, Number(value), true);
      break;
    case "i64":
      view.setBigInt64(address, BigInt(value), true);
      break;
    case "f32":
      view.setFloat32(address, Number(value), true);
      break;
    case "f64":
      view.setFloat64(address, Number(value), true);
      break;
    case "v128":
      throw new TypeError("a v128 cannot cross from JavaScript");
  }
}
