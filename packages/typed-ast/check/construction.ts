/** Literals of structs, unions, arrays and tuples. */
import { nearMisses, suggest } from "../../diagnostics/index.ts";
import type { Operand } from "../model/checked.ts";
import { type Field, isTuple, type StructType, type Type, type UnionType, VOID } from "../model/types.ts";
import { valueKey } from "../model/values.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import { aggregate, variant } from "./aggregates.ts";
import { type Checker, constant, NOTHING, sizeConstant } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { evaluateType, operand, operandAs } from "./expression.ts";
import { sequenceOf } from "./indexing.ts";
import { fieldPlace } from "./members.ts";
import type { Place } from "./places.ts";
import { arrayType } from "./type-expressions.ts";
import { plainField } from "./type-table.ts";
import { fieldIndex, innermostPayload, quoted } from "./type-traits.ts";

type Construct = NodeOf<"Construct">;

export function construct(c: Checker, node: Construct, expected: Type | null): Operand {
  const { items } = node;
  const written =
    node.type?.kind === "ArrayType" ? arrayType(c, node.type, items.length) : node.type && evaluateType(c, node.type);
  const type = written ? innermostPayload(written) : expected && innermostPayload(expected);
  c.at = node.start;
  if (!type || (!written && !["struct", "union", "array", "vector"].includes(type.kind))) return anonymous(c, node);

  const value = constructAs(c, node, type);
  return written ? coerce(c, value, written) : value;
}

function constructAs(c: Checker, node: Construct, type: Type): Operand {
  const { items } = node;
  const isNamed = items[0]?.kind === "FieldInit";

  if ((type.kind === "array" || type.kind === "vector") && !isNamed) {
    if (items.length !== type.length) c.fail(`expected ${type.length} ${type.kind} elements; found ${items.length}`);
    return aggregate(
      c,
      type,
      items.map((item) => operandAs(c, item, type.element)),
    );
  }
  if (type.kind === "union" && items.length !== 1) c.fail("union initializer must initialize one field");
  if (type.kind === "union" && items[0].kind === "FieldInit") {
    const index = namedField(c, type, items[0]);
    return variant(c, type, index, operandAs(c, items[0].value, type.fields()[index].type));
  }
  if (type.kind === "struct" && (isNamed || items.length === 0 || isTuple(type))) {
    const fields = type.fields();
    if (!isNamed && items.length > fields.length)
      c.fail(`expected at most ${fields.length} tuple fields; found ${items.length}`);
    const given: Operand[] = [];
    for (const [position, item] of items.entries()) {
      const index = item.kind === "FieldInit" ? namedField(c, type, item) : position;
      if (given[index]) c.fail("duplicate struct field name", item.start);
      given[index] = operandAs(c, item.kind === "FieldInit" ? item.value : item, fields[index].type);
    }
    c.at = node.start;
    return completeStruct(c, type, given);
  }

  if (type === VOID && items.length === 0) return NOTHING;
  return c.fail(`type ${quoted(type)} does not support ${isNamed ? "struct" : "array"} initialization syntax`);
}

/**
 * The stores that build a literal in `target`: its items in order, then the defaults or the sentinel. Null for one
 * that is built as a value, which includes every one that does not fit, since `construct` reports those.
 */
export function partsInPlace(c: Checker, node: Construct, target: Place): [Place, Node | Operand][] | null {
  const { items } = node;
  const { type } = target;
  if (node.type || items.length === 0) return null;
  const isNamed = items[0].kind === "FieldInit";

  if (type.kind === "array" && !isNamed && items.length === type.length) {
    const values = type.sentinel ? [...items, constant(type.element, type.sentinel.value)] : items;
    const elements = sequenceOf(c, target);
    return values.map((value, index) => [elements.at(sizeConstant(index)), value]);
  }
  if (type.kind !== "struct" || (!isNamed && !isTuple(type))) return null;

  const fields = type.fields();
  const values = new Map<number, Node | Operand>();
  for (const [position, item] of items.entries()) {
    if (item.kind === "FieldInit") values.set(namedField(c, type, item), item.value);
    else values.set(position, item);
  }
  if (values.size !== items.length || items.length > fields.length) return null;

  for (const [index, { type: fieldType, defaultValue, isComptime }] of fields.entries()) {
    if (isComptime) return null;
    if (values.has(index)) continue;
    if (!defaultValue) return null;
    values.set(index, constant(fieldType, defaultValue()));
  }
  return [...values].map(([index, value]) => [fieldPlace(c, target, index), value]);
}

function namedField(c: Checker, type: StructType | UnionType, { name, start }: NodeOf<"FieldInit">): number {
  const index = fieldIndex(type, name);
  if (index >= 0) return index;
  const names = type.fields().map((field) => field.name);
  return c.fail(`no field named '${name}' in ${type.kind} ${quoted(type)}${suggest(nearMisses(name, names))}`, start);
}

/** The fields that are not given take their defaults. */
export function completeStruct(c: Checker, type: StructType, given: (Operand | undefined)[]): Operand {
  const elements = type.fields().map(({ name, type: fieldType, defaultValue, isComptime }, index) => {
    const value = given[index];
    if (!value) return defaultValue ? constant(fieldType, defaultValue()) : c.fail(`missing struct field: ${name}`);
    if (isComptime && defaultValue && (value.op !== "const" || valueKey(value.value) !== valueKey(defaultValue()))) {
      c.fail("value stored in comptime field does not match the default value of the field");
    }
    return value;
  });
  return aggregate(c, type, elements);
}

function anonymous(c: Checker, { items }: Construct): Operand {
  const values = items.map((item) => operand(c, item.kind === "FieldInit" ? item.value : item, null));
  const names = items.flatMap((item) => (item.kind === "FieldInit" ? [item.name] : []));
  return record(c, values, names.length > 0 ? names : null);
}

/** A tuple, or a struct with no declaration. What is known becomes part of its type. */
export function record(c: Checker, values: Operand[], names: readonly string[] | null): Operand {
  const fields = values.map((value, index): Field => {
    const field = plainField(names ? names[index] : String(index), value.type);
    return value.op === "const" ? { ...field, isComptime: true, defaultValue: () => value.value } : field;
  });
  return aggregate(c, c.types.record(fields, names === null), values);
}
