/** `@Type`: a value of `std.builtin.Type` as the type that it describes. */
import {
  type Address,
  ANYERROR,
  alignmentOf,
  bitLength,
  type Checker,
  type Constant,
  type ContainerLayout,
  type ContainerType,
  checking,
  ENUM_LITERAL,
  type EnumType,
  type Field,
  intType,
  type Node,
  NULL,
  nextId,
  type PointerSize,
  type PointerType,
  type Sentinel,
  type StructType,
  type Type,
  UNDEFINED,
  type UnionType,
  type Value,
  VOID,
  valueKey,
} from "../../../packages/typed-ast/index.ts";
import { knownArgument } from "./arguments.ts";
import { builtinType } from "./library.ts";
import { vectorType } from "./vectors.ts";

const {
  Namespace,
  constant,
  defined,
  fieldIndex,
  fieldOf,
  fits,
  known,
  knownBytes,
  knownElements,
  load,
  memberName,
  memberValue,
  primitiveType,
  quoted,
} = checking;

const SIMPLE: Record<string, Type> = { null: NULL, undefined: UNDEFINED, enum_literal: ENUM_LITERAL };

/** One `@Type` gives the same container each time that it is given the same description. */
const containers = new WeakMap<Type, Map<string, Type>>();

/** Reads the fields of a known struct by name. */
class Description {
  readonly #c: Checker;
  readonly #struct: Constant;

  constructor(c: Checker, struct: Constant) {
    this.#c = c;
    this.#struct = struct;
  }

  field(name: string): Constant {
    const type = this.#struct.type as StructType;
    const index = fieldIndex(type, name);
    const field = fieldOf(this.#c, this.#struct, index, type.fields()[index].type);
    return constant(field.type, defined(this.#c, field));
  }

  flag(name: string): boolean {
    return this.field(name).value as boolean;
  }

  number(name: string): number {
    return Number(this.field(name).value);
  }

  type(name: string): Type {
    return this.field(name).value as Type;
  }

  optionalType(name: string): Type | null {
    return (this.field(name).value as [Type] | null)?.[0] ?? null;
  }

  text(name: string): string {
    return knownBytes(this.#c, this.field(name));
  }

  option(name: string): string {
    const { type, value } = this.field(name);
    return memberName(type as EnumType, value as bigint) as string;
  }

  list(name: string): Description[] {
    return listOf(this.#c, this.field(name));
  }

  /** What an optional pointer of no particular type points to. */
  erased(name: string, type: Type): Sentinel {
    const pointer = this.field(name).value as [Address] | null;
    const c = this.#c;
    return pointer && { value: known(c, load(c, constant(c.types.pointer(type), pointer[0]))).value };
  }

  /** Null for the type's own. */
  alignment(type: Type): number | null {
    const alignment = this.number("alignment");
    return alignment === 0 || alignment === alignmentOf(type) ? null : alignment;
  }
}

function listOf(c: Checker, slice: Constant): Description[] {
  const { pointee } = slice.type as PointerType;
  return knownElements(c, slice).map((element) => new Description(c, constant(pointee, element)));
}

export function reify(c: Checker, node: Node): Type {
  const infoType = builtinType(c, "Type") as UnionType;
  const [index, value] = knownArgument(c, node, infoType) as [bigint, Value];
  const { name: kind, type } = infoType.fields()[Number(index)];
  if (type === VOID) return SIMPLE[kind] ?? primitiveType(kind);
  if (type.kind === "optional") {
    const errors = value && listOf(c, constant(type.inner, (value as Value[])[0]));
    return errors ? c.types.errorSet(errors.map((error) => error.text("name"))) : ANYERROR;
  }

  const info = new Description(c, constant(type, value));
  if (!["struct", "enum", "union", "opaque"].includes(kind)) return derivedType(c, kind, info);

  const made = containers.get(infoType) ?? new Map<string, Type>();
  containers.set(infoType, made);
  const key = `${c.source.file} ${node.start} ${kind} ${valueKey(value)}`;
  const container = made.get(key) ?? containerType(c, kind, info);
  made.set(key, container);
  return container;
}

function derivedType(c: Checker, kind: string, info: Description): Type {
  switch (kind) {
    case "int":
      return intType(info.number("bits"), info.option("signedness") === "signed");
    case "float":
      return primitiveType(`f${info.number("bits")}`) ?? c.fail(`${info.number("bits")}-bit float unsupported`);
    case "pointer": {
      const child = info.type("child");
      return c.types.pointer(child, {
        size: info.option("size") as PointerSize,
        isConst: info.flag("is_const"),
        sentinel: info.erased("sentinel_ptr", child),
        alignment: info.alignment(child),
      });
    }
    case "array":
      return c.types.array(info.number("len"), info.type("child"), info.erased("sentinel_ptr", info.type("child")));
    case "vector":
      return vectorType(c, BigInt(info.number("len")), info.type("child"));
    case "optional":
      return c.types.optional(info.type("child"));
    case "error_union": {
      const errors = info.type("error_set");
      if (errors.kind !== "error_set") c.fail("Type.ErrorUnion.error_set must be an error set type");
      return c.types.errorUnion(errors, info.type("payload"));
    }
    case "fn": {
      if (info.flag("is_generic")) c.fail("Type.Fn.is_generic must be false for @Type");
      const params = info
        .list("params")
        .map((param) => param.optionalType("type") ?? c.fail("a parameter has no type"));
      return c.types.function(params, info.optionalType("return_type") ?? c.fail("the function has no return type"));
    }
    default:
      return c.fail(`@Type(.${kind}) is not supported: Zig 0.14 has no async`);
  }
}

function containerType(c: Checker, kind: string, info: Description): Type {
  if (info.list("decls").length > 0) c.fail(`reified ${kind}s must have no decls`);
  const identity = { id: nextId(), name: c.nameHint?.() ?? `${kind}_${c.source.position(c.at).line}` };
  if (kind === "opaque") return declareEmpty(c, { kind, ...identity });

  const entries = info.list("fields");
  const names = entries.map((entry) => entry.text("name"));
  if (new Set(names).size < names.length) {
    c.fail(`duplicate ${kind} field '${names.find((name, index) => names.indexOf(name) < index)}'`);
  }
  if (kind === "enum") {
    const values = entries.map((entry) => entry.field("value").value as bigint);
    return declareEmpty(
      c,
      enumType(c, identity.name, info.type("tag_type"), names, values, !info.flag("is_exhaustive")),
    );
  }

  const layout = info.option("layout") as ContainerLayout;
  const fields = entries.map((entry, index): Field => {
    const type = entry.type("type");
    const given = kind === "struct" ? entry.erased("default_value_ptr", type) : null;
    const isComptime = kind === "struct" && entry.flag("is_comptime");
    if (isComptime && !given) c.fail("comptime field without default initialization value");
    const defaultValue = given && ((): Value => given.value);
    return { name: names[index], type, alignment: entry.alignment(type), isComptime, defaultValue };
  });
  if (kind === "union")
    return declareEmpty(c, unionType(c, identity.name, layout, info.optionalType("tag_type"), fields));
  if (info.flag("is_tuple")) return c.types.record(fields, true);
  return declareEmpty(c, { kind: "struct", ...identity, layout, isTuple: false, fields: () => fields });
}

/** A container with a namespace is a type of its own, to which no other struct coerces. */
function declareEmpty(c: Checker, type: ContainerType): Type {
  return new Namespace(c.compilation, c.source, type, null, []).type;
}

function enumType(
  c: Checker,
  name: string,
  backing: Type,
  names: string[],
  values: bigint[],
  isOpen: boolean,
): EnumType {
  if (backing.kind !== "int") c.fail("Type.Enum.tag_type must be an integer type");
  const stray = values.find((value) => !fits(backing, value));
  if (stray !== undefined) c.fail(`enumeration value '${stray}' is too large for backing int type ${quoted(backing)}`);
  if (new Set(values).size < values.length) c.fail("an enum tag value is taken twice");

  const members = names.map((member, index) => ({ name: member, value: values[index] }));
  return { kind: "enum", id: nextId(), name, isOpen, backing: () => backing, members: () => members };
}

function unionType(c: Checker, name: string, layout: ContainerLayout, given: Type | null, fields: Field[]): UnionType {
  const names = fields.map((field) => field.name);
  if (given && given.kind !== "enum") c.fail("Type.Union.tag_type must be an enum type");
  if (
    given &&
    (given.members().length !== names.length || names.some((field) => memberValue(given, field) === undefined))
  ) {
    c.fail(`the union's fields are not those of its tag ${quoted(given)}`);
  }

  const backing = intType(bitLength(BigInt(Math.max(0, names.length - 1))), false);
  const indexes = names.map((_, index) => BigInt(index));
  const tag = given ?? (layout === "auto" ? enumType(c, name, backing, names, indexes, false) : null);
  return { kind: "union", id: nextId(), name, layout, isTagged: given !== null, tag: () => tag, fields: () => fields };
}
