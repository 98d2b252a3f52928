/** `@typeInfo`: a type as a value of `std.builtin.Type`. */
import {
  alignmentOf,
  type Checker,
  type Constant,
  checking,
  type Field,
  type FunctionType,
  GENERIC,
  integerBehind,
  isPacked,
  type Type,
} from "../../../packages/typed-ast/index.ts";
import { type Data, type Fields, fromData } from "./data.ts";
import { builtinType } from "./library.ts";

const { constant, pointerAlignment } = checking;

/** Generic code asks about one type again and again, and the answer for a container is large. */
const answers = new WeakMap<Type, WeakMap<Type, Constant>>();

export function typeInfo(c: Checker, type: Type): Constant {
  const infoType = builtinType(c, "Type");
  const known = answers.get(infoType) ?? new WeakMap<Type, Constant>();
  answers.set(infoType, known);

  let info = known.get(type);
  if (!info) {
    info = constant(
      infoType,
      fromData(c, infoType, { [type.kind === "function" ? "fn" : type.kind]: describe(c, type) }),
    );
    known.set(type, info);
  }
  return info;
}

function describe(c: Checker, type: Type): Data {
  switch (type.kind) {
    case "int":
      return { signedness: type.signed ? "signed" : "unsigned", bits: type.bits };
    case "float":
      return { bits: type.bits };
    case "pointer":
      return {
        size: type.size,
        is_const: type.isConst,
        is_volatile: false,
        alignment: pointerAlignment(type),
        address_space: "generic",
        child: type.pointee,
        is_allowzero: type.size === "c",
        sentinel_ptr: type.sentinel && constant(type.pointee, type.sentinel.value),
      };
    case "array":
      return {
        len: type.length,
        child: type.element,
        sentinel_ptr: type.sentinel && constant(type.element, type.sentinel.value),
      };
    case "vector":
      return { len: type.length, child: type.element };
    case "optional":
      return { child: type.inner };
    case "error_union":
      return { error_set: type.errors, payload: type.payload };
    case "error_set": {
      const names = type.errors();
      return names && [...names].map((name) => ({ name }));
    }
    case "function":
      return describeFunction(type);
    case "struct":
      return {
        layout: type.layout,
        backing_integer: isPacked(type) ? integerBehind(type) : null,
        fields: type.fields().map((field) => ({
          ...describeField(type, field),
          default_value_ptr: field.defaultValue && constant(field.type, field.defaultValue()),
          is_comptime: field.isComptime,
        })),
        decls: declarations(c, type),
        is_tuple: type.isTuple,
      };
    case "union":
      return {
        layout: type.layout,
        tag_type: type.isTagged ? type.tag() : null,
        fields: type.fields().map((field) => describeField(type, field)),
        decls: declarations(c, type),
      };
    case "enum":
      return {
        tag_type: type.backing(),
        fields: type.members().map(({ name, value }) => ({ name, value })),
        decls: declarations(c, type),
        is_exhaustive: !type.isOpen,
      };
    case "opaque":
      return { decls: declarations(c, type) };
    default:
      return null;
  }
}

function describeFunction({ params, result, isGeneric }: FunctionType): Fields {
  const ifKnown = (type: Type): Type | null => (type === GENERIC ? null : type);
  return {
    calling_convention: "auto",
    is_generic: isGeneric,
    is_var_args: false,
    return_type: ifKnown(result),
    params: params.map((type) => ({ is_generic: type === GENERIC, is_noalias: false, type: ifKnown(type) })),
  };
}

function describeField(owner: Type, { name, type, alignment }: Field): Fields {
  return { name, type, alignment: isPacked(owner) ? 0 : (alignment ?? alignmentOf(type)) };
}

function declarations(c: Checker, type: Type): Data {
  const own = c.compilation.namespaces.get(type);
  const namespaces = new Set(own ? [own] : []);
  for (const namespace of namespaces) for (const mixin of namespace.mixins()) namespaces.add(mixin);

  const all = [...namespaces].flatMap((namespace) => [...namespace.declarations.values()]);
  return all.filter(({ node }) => node.isPublic).map(({ node }) => ({ name: node.name }));
}
