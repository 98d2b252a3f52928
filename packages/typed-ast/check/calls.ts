/** Calls: direct, through pointers, of methods, of generic functions, inlined, and at compile time. */
import type { Operand } from "../model/checked.ts";
import { toNumber } from "../model/floats.ts";
import { typeName } from "../model/type-name.ts";
import { type EnumType, type FunctionType, GENERIC, NORETURN, type Type, U8 } from "../model/types.ts";
import { type Address, type Ratio, UNDEF, valueKey } from "../model/values.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import { type Checker, constant, NEVER } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { operand, operandAs } from "./expression.ts";
import { type Binding, Callable, checkBody, parameterType, placeholder, resultType } from "./functions.ts";
import { InferredErrors } from "./inferred-errors.ts";
import { join } from "./joins.ts";
import { canChange, defined, known, knownBytes, requireLasting } from "./known.ts";
import { declarationLiteral, member, method } from "./members.ts";
import { builtinCallee } from "./names.ts";
import { addressOf, type Place, read, throughPointer, valuePlace } from "./places.ts";
import { originalPlace } from "./references.ts";
import { isComptimeOnly, memberName, onlyValue, quoted } from "./type-traits.ts";

/** Source that is checked once its parameter's type is known, or a value. */
export type Argument = Node | Operand;

export function callExpression(c: Checker, node: NodeOf<"Call">, expected: Type | null): Operand {
  const { callee, args } = node;
  if (callee.kind === "EnumLiteral" && expected) {
    return callAt(c, node.start, read(c, declarationLiteral(c, expected, callee.name, true) as Place), args);
  }
  if (callee.kind !== "FieldAccess")
    return callAt(c, node.start, builtinCallee(c, node) ?? operand(c, callee, null), args);

  const object = originalPlace(c, callee.object);
  c.at = Math.max(callee.object.end, callee.end - callee.field.length - 1);
  return callMember(c, object, callee.field, args);
}

/** A method of the object, or a function that one of its fields or declarations holds. */
export function callMember(c: Checker, object: Place, name: string, args: readonly Argument[]): Operand {
  const { at } = c;
  const found = method(c, object, name);
  if (!found) return callAt(c, at, read(c, member(c, object, name)), args);

  const first = functionTypeOf(c, found).params[0];
  const self = throughPointer(c, object);
  const wanted = first?.kind === "optional" ? first.inner : first;
  const byPointer = wanted === GENERIC || (wanted?.kind === "pointer" && wanted.pointee === self.type);
  if (!byPointer && wanted !== self.type && !(first?.kind === "error_union" && first.payload === self.type)) {
    c.fail(`no field or member function named '${name}' in ${quoted(self.type)}`);
  }
  return callAt(c, at, found, [byPointer ? addressOf(c, self) : read(c, self), ...args], true);
}

export function call(c: Checker, callee: Operand, args: readonly Argument[]): Operand {
  return callAt(c, c.at, callee, args);
}

function callAt(c: Checker, at: number, callee: Operand, args: readonly Argument[], isMethod = false): Operand {
  c.at = at;
  const type = functionTypeOf(c, callee);
  const target = knownTarget(c, callee);
  const count = target ? target.node.params.length : type.params.length;
  if (args.length !== count) {
    const self = Number(isMethod);
    c.fail(`${isMethod ? "member function " : ""}expected ${count - self} argument(s), found ${args.length - self}`);
  }

  if (target && !target.external) {
    const givesComptime = type.result !== GENERIC && isComptimeOnly(c, type.result);
    if (givesComptime && !c.isComptime && !target.node.isInline)
      return c.comptime(() => callWithSource(c, target, args));
    if (type.isGeneric || c.isComptime || target.node.isInline) return callWithSource(c, target, args);
  }
  if (c.isComptime) c.fail(target ? "comptime call of extern function" : "unable to resolve comptime value");

  const values = args.map((arg, index) => argument(c, arg, type.params[index]));
  c.at = at;
  return emitCall(c, target ? constant(target.type, target) : callee, target?.type ?? type, values);
}

function emitCall(c: Checker, callee: Operand, type: FunctionType, args: Operand[]): Operand {
  for (const arg of args) requireLasting(c, arg);
  if (callee.op === "const" && callee.value instanceof Callable) c.reach(callee.value);
  const step = c.emit("call", type.result, { callee, args });
  if (type.result === NORETURN) return NEVER;
  const only = onlyValue(type.result);
  return only === undefined ? step : constant(type.result, only);
}

function functionTypeOf(c: Checker, callee: Operand): FunctionType {
  const type = callee.type.kind === "pointer" && callee.type.size === "one" ? callee.type.pointee : callee.type;
  return type.kind === "function" ? type : c.fail(`type ${quoted(callee.type)} not a function`);
}

function knownTarget(c: Checker, callee: Operand): Callable | null {
  if (callee.op !== "const") return null;
  const value = defined(c, callee);
  if (value instanceof Callable) return value;
  const { base } = value as Address;
  // A pointer that was cast to another signature is called by that signature.
  const fits = base instanceof Callable && base.type.params.length === functionTypeOf(c, callee).params.length;
  return fits ? base : null;
}

function argument(c: Checker, arg: Argument, type: Type | null): Operand {
  if ("kind" in arg) return type ? operandAs(c, arg, type) : operand(c, arg, null);
  return type ? coerce(c, arg, type) : arg;
}

/** Each parameter's type may depend on the arguments before it, so they are checked in turn, in two scopes. */
function callWithSource(c: Checker, target: Callable, args: readonly Argument[]): Operand {
  const { at } = c;
  const { node } = target;
  const callee = target.checker(c.here);
  callee.quota = c.quota;
  const isExpanded = c.isComptime || node.isInline;

  const values: Operand[] = [];
  const bindings: Binding[] = [];
  for (const [index, param] of node.params.entries()) {
    const declared = target.type.params[index];
    const type = declared === GENERIC ? parameterType(callee, param) : declared;
    const mustBeKnown = param.isComptime || (type !== null && isComptimeOnly(c, type));
    const arg = args[index];
    const value = mustBeKnown ? c.comptime(() => argument(c, arg, type)) : argument(c, arg, type);
    const isFixed = mustBeKnown || isComptimeOnly(c, value.type);
    if (isFixed && value.op !== "const") {
      c.fail(
        "unable to resolve comptime value: the argument is for a comptime parameter",
        "kind" in arg ? arg.start : at,
      );
    }

    values.push(value);
    bindings.push(isFixed ? { known: value } : { type: value.type });
    const isKnown = isFixed || isExpanded || (value.op === "const" && onlyValue(value.type) !== undefined);
    callee.bind(param.name, valuePlace(isKnown ? value : placeholder(c, value.type)));
  }

  c.at = at;
  if (isExpanded) return expand(c, callee, target, values, bindings);

  const instance = instantiate(callee, target, bindings);
  if (isComptimeOnly(c, instance.type.result)) return c.comptime(() => callWithSource(c, target, values));
  return emitCall(
    c,
    constant(instance.type, instance),
    instance.type,
    values.filter((_, index) => "type" in bindings[index]),
  );
}

function instantiate(callee: Checker, target: Callable, bindings: Binding[]): Callable {
  const key = bindings.map((binding) => ("known" in binding ? operandKey(binding.known) : binding.type.id)).join();
  const instance =
    target.instances.get(key) ?? new Callable(callee, target.node, target.name, target.scope, bindings, null);
  target.instances.set(key, instance);
  return instance;
}

/** Checks the callee's body in the caller's place. At compile time that is what runs it. */
function expand(c: Checker, callee: Checker, target: Callable, args: Operand[], bindings: Binding[]): Operand {
  const { node } = target;
  const isPure = c.isComptime && args.every((arg) => !canChange(known(c, arg).value));
  const key = isPure ? args.map(operandKey).join() : "";
  const remembered = isPure && target.results.get(key);
  if (remembered) return remembered;
  c.spend();

  const inferredErrors = node.infersErrors ? new InferredErrors(target.name, () => {}) : null;
  const payload = declaredResult(callee, target, bindings);
  const result = inferredErrors ? c.types.errorUnion(inferredErrors, payload) : payload;
  callee.body = c.body;
  callee.isComptime = c.isComptime || (isComptimeOnly(c, result) && args.every((arg) => arg.op === "const"));
  callee.isDiscarded = c.isDiscarded;
  callee.runtimeDepth = c.runtimeDepth;
  callee.nameHint = () =>
    `${callee.namespace.type.name}.${node.name}(${args.map((arg) => argumentText(c, arg)).join(",")})`;

  const value = join(
    c,
    result,
    (exit) => {
      callee.function = { name: node.name, result, inferredErrors, exit };
      return checkBody(callee, node);
    },
    { name: target.name, source: target.source },
  );
  if (isPure && value.op === "const" && value.type !== NORETURN && !canChange(value.value))
    target.results.set(key, value);
  return value;
}

/** A result type that declares a container is one type for each instance, however the function is called. */
function declaredResult(callee: Checker, target: Callable, bindings: Binding[]): Type {
  const { node, type } = target;
  if (type.result !== GENERIC)
    return node.infersErrors && type.result.kind === "error_union" ? type.result.payload : type.result;
  if (node.returnType?.kind !== "Container") return resultType(callee, node);

  const instance = instantiate(callee, target, bindings);
  return declaredResult(callee, instance, bindings);
}

function operandKey(value: Operand): string {
  return `${value.type.id}:${value.op === "const" ? valueKey(value.value) : ""}`;
}

/** An argument as it appears in the name of a type that a function made. */
function argumentText(c: Checker, arg: Operand): string {
  if (arg.op !== "const" || arg.value === UNDEF) return "_";
  const { type, value } = arg;
  if (type.kind === "type") return typeName(value as Type);
  if (type.kind === "enum") return `.${memberName(type as EnumType, value as bigint) ?? value}`;
  if (type.kind === "enum_literal") return `.${value as string}`;
  if (type.kind === "optional" && Array.isArray(value)) return argumentText(c, constant(type.inner, value[0]));
  if (type.kind === "pointer" && type.size === "slice" && type.pointee === U8)
    return JSON.stringify(knownBytes(c, arg));
  if (type.kind === "comptime_float") return String(toNumber(value as Ratio));
  if (value instanceof Callable) return `(function '${value.node.name}')`;
  return typeof value === "object" && value !== null ? ".{ ... }" : String(value);
}
