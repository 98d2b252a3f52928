/** What `a.b` means: a field, a declaration, a tag or a method. */
import { nearMisses, suggest } from "../../diagnostics/index.ts";
import type { Operand } from "../model/checked.ts";
import { layoutOf } from "../model/layout.ts";
import {
  type EnumType,
  isPacked,
  isTuple,
  NORETURN,
  type StructType,
  type Type,
  type UnionType,
  USIZE,
  VOID,
} from "../model/types.ts";
import { manyPointer, tagOfField } from "./aggregates.ts";
import { compare } from "./arithmetic.ts";
import { type Checker, constant, sizeConstant } from "./checker.ts";
import { defined, failIf } from "./known.ts";
import {
  addressOf,
  discriminantAt,
  memoryPlace,
  type Place,
  partPlace,
  read,
  throughPointer,
  valuePlace,
} from "./places.ts";
import { pointerType, retype } from "./pointers.ts";
import { tagName } from "./tag-names.ts";
import { fieldIndex, innermostPayload, memberName, memberValue, quoted } from "./type-traits.ts";

export function member(c: Checker, object: Place, name: string): Place {
  if (object.type.kind === "type") return typeMember(c, defined(c, read(c, object)) as Type, name);

  const whole = throughPointer(c, object);
  const { type } = whole;
  switch (type.kind) {
    case "type":
      return member(c, whole, name);
    case "array":
      if (name === "len") return valuePlace(sizeConstant(type.length));
      if (name !== "ptr" || whole === object) break;
      return valuePlace(
        retype(
          c,
          addressOf(c, whole),
          c.types.pointer(type.element, { ...pointerType(read(c, object)), size: "many", sentinel: type.sentinel }),
        ),
      );
    case "pointer":
      if (type.size !== "slice" || (name !== "len" && name !== "ptr")) break;
      return partPlace(
        c,
        whole,
        { kind: "field", index: Number(name === "len") },
        name === "len" ? USIZE : manyPointer(c, type),
      );
    case "struct":
    case "union": {
      const index = fieldIndex(type, name);
      if (index >= 0) return type.kind === "struct" ? fieldPlace(c, whole, index) : activeField(c, whole, index);
      if (name === "len" && isTuple(type)) return valuePlace(sizeConstant(type.fields().length));
      const names = type.fields().map((field) => field.name);
      return c.fail(`no field named '${name}' in ${type.kind} ${quoted(type)}${suggest(nearMisses(name, names))}`);
    }
    case "optional":
      return c.fail(
        `optional type ${quoted(type)} does not support field access; consider using '.?', 'orelse', or 'if'`,
      );
    default:
      return c.fail(`type ${quoted(object.type)} does not support field access`);
  }
  return c.fail(`no member named '${name}' in ${quoted(object.type)}`);
}

/** Of a struct. */
export function fieldPlace(c: Checker, whole: Place, index: number): Place {
  const owner = whole.type as StructType;
  const { type, isComptime, defaultValue } = owner.fields()[index];
  if (isComptime && defaultValue) return valuePlace(constant(type, defaultValue()));
  if (owner.layout === "packed") return { place: "bits", type, whole, offset: layoutOf(owner).offsets[index] };
  return partPlace(c, whole, { kind: "field", index }, type);
}

/** Of a union, unchecked. */
export function payloadPlace(c: Checker, whole: Place, index: number): Place {
  const owner = whole.type as UnionType;
  const { type } = owner.fields()[index];
  if (isPacked(owner)) return { place: "bits", type, whole, offset: 0 };
  if (owner.layout === "auto") return partPlace(c, whole, { kind: "payload", index }, type);
  const pointer = addressOf(c, whole);
  return memoryPlace(retype(c, pointer, c.types.pointer(type, { isConst: pointerType(pointer).isConst })));
}

function activeField(c: Checker, whole: Place, index: number): Place {
  const type = whole.type as UnionType;
  if (type.layout === "auto") {
    const tag = discriminantAt(c, whole);
    const access = `access of union field '${type.fields()[index].name}' while field`;
    const isWrong = compare(c, "ne", tag, tagOfField(type, index));
    if (tag.op === "const") {
      failIf(c, isWrong, `${access} '${memberName(tag.type as EnumType, tag.value as bigint)}' is active`);
    } else {
      const failure = c.branch(() =>
        c.emit("fail", NORETURN, { message: `${access} '{}' is active`, args: [tagName(c, tag)] }),
      );
      c.emit("if", VOID, { condition: isWrong, ifTrue: failure, ifFalse: [] });
    }
  }
  return payloadPlace(c, whole, index);
}

function typeMember(c: Checker, type: Type, name: string): Place {
  if (type.kind === "error_set") {
    const names = type.errors();
    if (names && !names.has(name)) c.fail(`no error named '${name}' in ${quoted(type)}`);
    return valuePlace(constant(names ? type : c.types.errorSet([name]), BigInt(c.compilation.errorCode(name))));
  }

  const declared = declarationOf(c, type, name);
  if (declared) return declared;
  const tags = type.kind === "union" && type.isTagged ? type.tag() : type;
  const value = tags?.kind === "enum" ? memberValue(tags, name) : undefined;
  if (tags && value !== undefined) return valuePlace(constant(tags, value));

  const namespace = c.compilation.namespaces.get(type);
  if (!namespace && type.kind !== "enum") c.fail(`type ${quoted(type)} has no members`);
  const names = [
    ...(namespace?.declarations.keys() ?? []),
    ...(tags?.kind === "enum" ? tags.members().map((tag) => tag.name) : []),
  ];
  return c.fail(`${type.kind} ${quoted(type)} has no member named '${name}'${suggest(nearMisses(name, names))}`);
}

export function declarationOf(c: Checker, type: Type, name: string): Place | undefined {
  const namespace = c.compilation.namespaces.get(type);
  const declaration = namespace?.find(name);
  if (!namespace || !declaration) return undefined;
  const isInside = declaration.namespace.source.file === c.source.file;
  if (!declaration.node.isPublic && !isInside && !c.compilation.lenders.includes(declaration.namespace.compilation))
    c.fail(`'${name}' is not marked 'pub'`);
  namespace.runBlocks();
  return declaration.namespace.resolve(declaration, c);
}

/** The function that `object.name(…)` calls with the object as its first argument. Null if a field has that name. */
export function method(c: Checker, object: Place, name: string): Operand | null {
  const type = object.type.kind === "pointer" && object.type.size === "one" ? object.type.pointee : object.type;
  if (type.kind === "type") return null;
  if ((type.kind === "struct" || type.kind === "union") && fieldIndex(type, name) >= 0) return null;

  const declared = declarationOf(c, type, name);
  if (declared) return read(c, declared);
  const names = c.compilation.namespaces.get(type)?.declarations.keys() ?? [];
  return c.fail(`no field or member function named '${name}' in ${quoted(type)}${suggest(nearMisses(name, names))}`);
}

/** What `.name` means where an `expected` is wanted, if that type declares it. */
export function declarationLiteral(c: Checker, expected: Type, name: string, isRequired: boolean): Place | undefined {
  let type = innermostPayload(expected);
  if (type.kind === "pointer" && type.size === "one") type = type.pointee;
  const mustDeclare = isRequired || (type.kind === "struct" && c.compilation.namespaces.has(type));
  return mustDeclare ? typeMember(c, type, name) : declarationOf(c, type, name);
}
