/** Getting at values that must be known at compile time, and the checks that may be decided then. */
import type { Constant, Operand } from "../model/checked.ts";
import { NORETURN, type Type, U8, VOID } from "../model/types.ts";
import { type Address, UNDEF, type Value } from "../model/values.ts";
import { readCell } from "./cells.ts";
import { type Checker, NEVER } from "./checker.ts";
import { isComptimeOnly, quoted } from "./type-traits.ts";

export function known(c: Checker, operand: Operand): Constant {
  return operand.op === "const" ? operand : c.fail("unable to resolve comptime value");
}

export function defined(c: Checker, operand: Operand): Value {
  const { value } = known(c, operand);
  return value === UNDEF ? c.fail("use of undefined value here causes undefined behavior") : value;
}

export function requireRuntime(c: Checker, type: Type): void {
  if (isComptimeOnly(c, type)) {
    c.fail(`values of type ${quoted(type)} must be comptime-known, but this one is runtime-known`);
  }
}

/** A compile-time variable does not exist at run time, so no pointer to it may get there. */
export function requireLasting(c: Checker, operand: Operand): void {
  if (operand.op !== "const" || operand.type.kind !== "pointer" || !canChange(operand.value)) return;
  c.fail("runtime value contains reference to comptime var; copy its value into a constant first");
}

/** Whether it leads to a compile-time variable. A constant cell can, since it may hold a pointer. */
export function canChange(value: Value, seen: Set<unknown> | null = null): boolean {
  if (Array.isArray(value)) return value.some((part) => canChange(part, seen));
  if (typeof value !== "object" || value?.kind !== "address" || value.base?.kind !== "cell") return false;

  const cell = value.base;
  if (cell.storage !== "constant") return cell.storage === "comptime";
  if (seen?.has(cell) || (cell.type.kind === "array" && cell.type.element === U8)) return false;
  return canChange(cell.value, (seen ?? new Set()).add(cell));
}

/** The elements of a known array, vector, tuple, slice or pointer to one of the first three. */
export function knownElements(c: Checker, operand: Operand): Value[] {
  const { type } = operand;
  const { value } = known(c, operand);
  if (value === UNDEF) c.compilation.valueMemory.take(type);
  if (type.kind === "array" || type.kind === "vector") return spread(value, type.length);
  if (type.kind === "struct") return spread(value, type.fields().length);
  if (type.kind !== "pointer" || (type.size !== "slice" && type.size !== "one")) {
    c.fail(`expected an array or a slice, found ${quoted(type)}`);
  }

  const parts = defined(c, operand) as Value[];
  const whole = type.size === "slice" ? c.types.array(Number(parts[1]), type.pointee) : type.pointee;
  if (whole.kind === "array" && whole.length === 0) return [];
  const { base, offset } = (type.size === "slice" ? parts[0] : value) as Address;
  if (base?.kind !== "cell" || base.storage === "global") c.fail("unable to resolve comptime value");
  return knownElements(c, { op: "const", type: whole, value: readCell(c, base, offset, whole) });
}

/** Known text, with one character for each byte. */
export function knownBytes(c: Checker, operand: Operand): string {
  let text = "";
  for (const byte of knownElements(c, operand)) {
    text += String.fromCharCode(Number(defined(c, { op: "const", type: U8, value: byte })));
  }
  return text;
}

export function decodeBytes(bytes: string): string {
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

/** Fails when `condition` holds: now if that is known, and otherwise at run time. */
export function failIf(c: Checker, condition: Operand, message: string, args: Operand[] = []): void {
  if (condition.op !== "const") c.emit("check", VOID, { condition, message, args });
  else if (defined(c, condition)) c.fail(fillIn(c, message, args));
}

/** Fails when control gets here. */
export function failHere(c: Checker, message: string, args: Operand[] = []): Operand {
  if (c.isComptime) c.fail(fillIn(c, message, args));
  c.emit("fail", NORETURN, { message, args });
  return NEVER;
}

function fillIn(c: Checker, message: string, args: Operand[]): string {
  let next = 0;
  return message.replaceAll("{}", () => {
    const arg = args[next++];
    if (arg?.op !== "const") return "?";
    return arg.type.kind === "pointer" ? decodeBytes(knownBytes(c, arg)) : String(arg.value);
  });
}

function spread(value: Value, length: number): Value[] {
  return Array.isArray(value) ? value : new Array<Value>(length).fill(UNDEF);
}
