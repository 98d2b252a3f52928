/** A field is a place in `this`, after those of the superclasses. A static field is a variable around the class. */
import type { Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import { expression } from "./expressions.ts";
import { assign, integer, intrinsic, nil, variable } from "./nodes.ts";
import { type ClassScope, Hidden, type Scopes } from "./scopes.ts";

const MAX_FIELDS = 255;

/** Reads the field, or with a value writes it. */
export function field(s: Scopes, node: NodeOf<"Variable">, value: Node | null): Node {
  const { name } = node;
  const isStatic = name.startsWith("__");
  if (!s.class) {
    s.error(node, `Cannot ${isStatic ? "use a static field" : "reference a field"} outside of a class definition.`);
    return nil(node);
  }

  if (isStatic) {
    if (!s.class.isInModule) s.class.staticFields.add(name);
    const holder = s.class.isInModule ? fieldVariable(s.class, name) : name;
    return value ? assign(node, holder, expression(s, value)) : variable(node, holder);
  }

  const { addedFields, fields } = s.class;
  if (addedFields && !fields.has(name)) {
    checkUse(s, s.class, node);
    addedFields.add(name);
    const entry = [variable(node, "this"), variable(node, fieldVariable(s.class, name))];
    return intrinsic(node, value ? "setAddedField" : "addedField", ...entry, ...(value ? [expression(s, value)] : []));
  }

  const first = s.class.node.bases.length > 0 || addedFields ? variable(node, Hidden.firstField) : integer(node, 0);
  const place = [variable(node, "this"), first, integer(node, indexOf(s, s.class, node))];
  return value ? intrinsic(node, "setField", ...place, expression(s, value)) : intrinsic(node, "field", ...place);
}

/** The module variable for a static field, or for the table of one that a reload has added. */
export function fieldVariable({ node }: ClassScope, name: string): string {
  return `${node.name} ${name}`;
}

function checkUse(s: Scopes, owner: ClassScope, node: NodeOf<"Variable">): void {
  if (owner.node.isForeign) s.error(node, "Cannot define fields in a foreign class.");
  else if (owner.method?.isStatic) s.error(node, "Cannot use an instance field in a static method.");
}

function indexOf(s: Scopes, owner: ClassScope, node: NodeOf<"Variable">): number {
  checkUse(s, owner, node);

  const index = owner.fields.get(node.name) ?? owner.fields.size;
  owner.fields.set(node.name, index);
  if (index >= MAX_FIELDS) s.error(node, `A class can only have ${MAX_FIELDS} fields.`);
  return index;
}
