/** The node schema under the names that grammars use. */
import { type FieldType, NODE_SCHEMA, type NodeKind } from "../../typed-ast/index.ts";

export interface NodeField {
  /** As a grammar writes it, in snake case. */
  name: string;
  property: string;
  type: FieldType;
}

export function isNodeKind(name: string): name is NodeKind {
  return Object.hasOwn(NODE_SCHEMA, name);
}

export function fieldsOf(kind: string): NodeField[] {
  return Object.entries(isNodeKind(kind) ? NODE_SCHEMA[kind] : {}).map(([property, type]) => ({
    name: property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    property,
    type,
  }));
}

export function propertyOf(name: string): string {
  return name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

export function isRequired(type: FieldType): boolean {
  return type !== "flag" && !type.endsWith("?") && !type.endsWith("[]");
}
