/** A class definition becomes code that makes the class and then adds each method. */
import type { Attribute, Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import { accessor } from "./accessors.ts";
import { expression } from "./expressions.ts";
import { noteLayout, reopeningSteps, reopenings } from "./layouts.ts";
import { listLiteral, mapLiteral, numberLiteral } from "./literals.ts";
import { define, endOf, integer, intrinsic, lambda, nil, sequence, text, variable } from "./nodes.ts";
import { type ClassScope, Hidden, type Scopes } from "./scopes.ts";
import { signatureOf } from "./signatures.ts";
import { functionBody, parameters } from "./statements.ts";

type Method = NodeOf<"Method">;

export function classDefinition(s: Scopes, node: NodeOf<"Class">): Node {
  const name = s.declare(node, node.name);
  const [base] = node.bases;
  const superclass = base ? expression(s, base) : intrinsic(node, "objectClass");

  const outer = s.class;
  const isInModule = s.function.blocks.length === 0 && !s.context.isPrelude;
  const reopening = isInModule ? reopenings.get(s.source) : undefined;
  const known = reopening?.layouts.get(name);
  const addedFields = known ? new Set<string>() : null;
  const fields = new Map(known);
  const scope: ClassScope = { node, fields, staticFields: new Set(), isInModule, addedFields, method: null };
  s.class = scope;
  const members = memberDefinitions(s, scope);
  s.class = outer;

  if (isInModule) noteLayout(s.source, name, fields);
  if (reopening && addedFields) {
    const steps = reopeningSteps(scope, addedFields, reopening.isWhole ? superclass : null);
    return define(node, name, sequence(node, [...steps, ...members], variable(node, Hidden.class)));
  }

  const at = base ? endOf(base) : node;
  const maker = s.context.isPrelude ? "newCoreClass" : node.isForeign ? "newForeignClass" : "newClass";
  const detail = node.isForeign ? variable(at, Hidden.module) : integer(at, scope.fields.size);
  const steps = [
    define(at, Hidden.class, intrinsic(at, maker, text(at, node.name), superclass, detail)),
    ...[...scope.staticFields].map((field) => define(at, field, nil(at))),
  ];
  if (base && scope.fields.size > 0) {
    steps.push(define(at, Hidden.firstField, intrinsic(at, "firstField", variable(at, Hidden.class))));
  }
  return define(node, name, sequence(node, [...steps, ...members], variable(node, Hidden.class)));
}

function memberDefinitions(s: Scopes, scope: ClassScope): Node[] {
  const { node } = scope;
  const seen = new Set<string>();
  const methodAttributes: [Node, Node][] = [];

  const steps = node.members.flatMap((method) => {
    if (method.kind !== "Method") return [];

    scope.method = method;
    const signature = signatureOf(s, method, method.name, method.form, method.params);
    const prefix = method.isStatic ? "static " : "";
    if (seen.has(prefix + signature)) {
      s.error(method, `Class ${node.name} already defines a ${prefix}method '${signature}'.`);
    }
    seen.add(prefix + signature);

    const attributes = attributeMap(s, method.attributes);
    const key = `${method.isForeign ? "foreign " : ""}${prefix}${signature}`;
    if (attributes) methodAttributes.push([text(method, key), attributes]);
    return methodDefinition(s, method, signature);
  });

  const own = attributeMap(s, node.attributes);
  const ofMethods = methodAttributes.length > 0 ? mapLiteral(node, methodAttributes) : null;
  if (!own && !ofMethods) return steps;
  return [
    ...steps,
    intrinsic(node, "setAttributes", variable(node, Hidden.class), own ?? nil(node), ofMethods ?? nil(node)),
  ];
}

function methodDefinition(s: Scopes, method: Method, signature: string): Node {
  const { body, isStatic, isForeign } = method;
  const isConstructor = method.form === "constructor";
  if (isConstructor && isStatic) s.error(method, "A constructor cannot be static.");
  if (isForeign && body) s.error(body, "A foreign method cannot have a body.");
  if (!isForeign && !body) s.error(endOf(method), "Expect '{' to begin method body.");

  const at = endOf(method);
  const own = (): Node => variable(at, Hidden.class);
  const holder = (): Node => (isStatic ? intrinsic(at, "metaclassOf", own()) : own());
  const code = s.inFunction(isConstructor ? "constructor" : "method", () => {
    const params = parameters(s, method.params);
    if (!body) {
      return intrinsic(at, "foreignMethod", variable(at, Hidden.module), own(), holder(), text(at, signature));
    }

    const rewritten = functionBody(s, body);
    // The host can ask for a static method's tier, so that keeps its code.
    const isPlain = !isStatic && !isConstructor;
    return (isPlain && accessor(at, params, rewritten)) || lambda(method, signature, "this", params, rewritten);
  });
  if (!isConstructor) return intrinsic(at, "defineMethod", holder(), text(at, signature), code);

  const maker = signatureOf(s, at, method.name, "method", method.params);
  return intrinsic(at, "defineConstructor", holder(), text(at, signature), code, text(at, maker));
}

/** From each group, or null for none, to a map from each key to the list of its values. */
function attributeMap(s: Scopes, attributes: Attribute[]): Node | null {
  const groups = new Map<string | null, Map<string, Node[]>>();
  for (const attribute of attributes.filter(({ isRetained }) => isRetained)) {
    const isGroup = attribute.members.length > 0;
    const group = isGroup ? attribute.name : null;
    const keys = groups.get(group) ?? new Map<string, Node[]>();
    groups.set(group, keys);

    for (const { name, value } of isGroup ? attribute.members : [attribute]) {
      const literal = value?.kind === "FloatLiteral" ? numberLiteral(s, value) : (value ?? nil(attribute));
      keys.set(name, [...(keys.get(name) ?? []), literal]);
    }
  }
  if (groups.size === 0) return null;

  const [at] = attributes;
  const mapOf = (keys: Map<string, Node[]>): Node =>
    mapLiteral(
      at,
      [...keys].map(([key, values]) => [text(at, key), listLiteral(at, values)]),
    );
  return mapLiteral(
    at,
    [...groups].map(([group, keys]) => [group === null ? nil(at) : text(at, group), mapOf(keys)]),
  );
}
