/** What a dynamic value may be, as a set of bits, and what each test of a value says about that set. */
import type { Instruction, Value } from "../ir.ts";
import { FALSE, FLOAT_OFFSET, Kind, NIL, SMALL_INT_LIMIT, TAG_BASE, TRUE } from "./layout.ts";

/** A kind's bit is its number. `true` has a bit of its own, so the bit of `Kind.boolean` stands for `false`. */
export type TypeSet = number;

const KIND_COUNT = 27;

export const Types = {
  nil: 1 << Kind.nil,
  false: 1 << Kind.boolean,
  true: 1 << KIND_COUNT,
  boolean: (1 << Kind.boolean) | (1 << KIND_COUNT),
  int: 1 << (KIND_COUNT + 1),
  float: 1 << (KIND_COUNT + 2),
  /** Anything that a variable or a field can hold. */
  single: ((1 << (KIND_COUNT + 3)) - 1) & ~(1 << Kind.several),
  any: (1 << (KIND_COUNT + 3)) - 1,
} as const;

const TRUTHY = Types.any & ~(Types.nil | Types.false);

export interface Definitions {
  definition(value: Value): Instruction | undefined;
  constantOf(value: Value): number | bigint | undefined;
}

/** A condition that holds exactly when `subject` is one of `types`. */
export interface TypeTest {
  subject: Value;
  types: TypeSet;
}

export function typesOfKind(kind: number): TypeSet {
  return kind === Kind.boolean ? Types.boolean : 1 << kind;
}

/** The high word of every value in the set, if they share one. */
export function tagOfTypes(types: TypeSet): number | undefined {
  if (types !== 0 && (types & ~Types.boolean) === 0) return TAG_BASE + Kind.boolean;
  const isOneKind = types !== 0 && (types & (types - 1)) === 0 && types < Types.true;
  return isOneKind ? TAG_BASE + 31 - Math.clz32(types) : undefined;
}

export function typesOfConstant(bits: bigint): TypeSet {
  if (bits >= -SMALL_INT_LIMIT && bits < SMALL_INT_LIMIT) return Types.int;
  if (bits < 0n || bits >= FLOAT_OFFSET) return Types.float;
  if (bits === FALSE) return Types.false;
  if (bits === TRUE) return Types.true;
  return typesOfTags(Number(bits >> 32n), 1) ?? Types.any;
}

/** What the instruction that makes a value says of it. */
export function typesOfDefinition(context: Definitions, value: Value): TypeSet {
  const definition = context.definition(value);
  if (definition?.op === "const") return typesOfConstant(BigInt(definition.value));
  if (definition?.op !== "compute") return Types.any;

  switch (definition.operator) {
    case "any.from_float":
      return Types.float;
    case "i64.extend_i32_s":
    case "i64.extend_i32_u":
      return Types.int;
    case "any.make": {
      const bits = context.constantOf(definition.args[0]);
      return (typeof bits === "bigint" ? typesOfTags(Number(bits >> 32n), 1) : undefined) ?? Types.any;
    }
    default:
      return Types.any;
  }
}

export function asTypeTest(context: Definitions, condition: Value): TypeTest | undefined {
  const definition = context.definition(condition);
  return definition?.op === "compute" ? typeTestOf(context, definition.operator, definition.args) : undefined;
}

export function typeTestOf(context: Definitions, operator: string, args: Value[]): TypeTest | undefined {
  const subject = args[0];
  switch (operator) {
    case "any.is_int":
      return { subject, types: Types.int };
    case "any.is_float":
      return { subject, types: Types.float };
    case "any.is_truthy":
      return { subject, types: TRUTHY };
    case "i64.eq":
    case "i64.ne": {
      const bits = context.constantOf(args[1]);
      if (bits !== NIL && bits !== FALSE && bits !== TRUE) return undefined;
      const types = typesOfConstant(bits);
      return { subject, types: operator === "i64.eq" ? types : Types.any & ~types };
    }
    case "i32.eq":
    case "i32.ne":
    case "i32.lt_u":
    case "i32.le_u":
    case "i32.gt_u":
    case "i32.ge_u":
      return tagTestOf(context, operator, args);
    default:
      return undefined;
  }
}

/** The answer to a test of a value that is one of `known`, if they all give the same. */
export function decideTest(test: TypeTest, known: TypeSet): boolean | undefined {
  if ((known & test.types) === 0) return false;
  return (known & ~test.types) === 0 ? true : undefined;
}

/** A comparison of a tag, or of its distance from some kind, with a constant. */
function tagTestOf(context: Definitions, operator: string, args: Value[]): TypeTest | undefined {
  const bound = context.constantOf(args[1]);
  let tag = context.definition(args[0]);
  if (typeof bound !== "number" || tag?.op !== "compute") return undefined;

  let start = 0;
  if (tag.operator === "i32.add") {
    start = -Number(context.constantOf(tag.args[1]));
    tag = context.definition(tag.args[0]);
  }
  if (tag?.op !== "compute" || tag.operator !== "any.tag") return undefined;

  const types =
    operator === "i32.eq" || operator === "i32.ne"
      ? typesOfTags(start + bound, 1)
      : typesOfTags(start, operator === "i32.lt_u" || operator === "i32.ge_u" ? bound : bound + 1);
  if (types === undefined) return undefined;

  const isNegated = operator === "i32.ne" || operator === "i32.gt_u" || operator === "i32.ge_u";
  return { subject: tag.args[0], types: isNegated ? Types.any & ~types : types };
}

/** Undefined unless the tags start at a kind and stop short of the floats. */
function typesOfTags(first: number, count: number): TypeSet | undefined {
  const from = first - TAG_BASE;
  if (!(from >= 0 && from < KIND_COUNT && count > 0 && count <= TAG_BASE - from)) return undefined;

  let types = 0;
  for (let kind = from; kind < Math.min(from + count, KIND_COUNT); kind++) types |= typesOfKind(kind);
  return types;
}
