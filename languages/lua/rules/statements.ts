/** Rewrites blocks, functions, declarations and assignments. The commonest nodes are changed in place, as copying is slow. */
import { checkpoint } from "../../../packages/diagnostics/index.ts";
import { build, type Node, type NodeOf, valuesOf } from "../../../packages/typed-ast/index.ts";
import { groupDefinitions } from "./definitions.ts";
import { expression, expressionList } from "./expressions.ts";
import { asksForCollection, keepLocals } from "./lifetimes.ts";
import { isLiteral } from "./literals.ts";
import { forLoop, loopBody } from "./loops.ts";
import { FunctionScope, type Scopes } from "./scopes.ts";
import { nextToken } from "./tokens.ts";

export function block(s: Scopes, node: Node): NodeOf<"Block"> {
  const { statements } = node as NodeOf<"Block">;
  const { jumps } = s.fn;
  const start = jumps.enterBlock();
  const mark = s.openScope();
  const lastOther = statements.findLastIndex(({ kind }) => kind !== "Label");

  const out: Node[] = [];
  for (let at = 0; at < statements.length; at++) {
    const each = statements[at];
    if (each.kind === "Label") jumps.label(each, start, at > lastOther);
    if (each.kind === "Destructure" && each.targets[0].kind === "Let") declaration(s, each, out);
    else if (asksForCollection(each)) out.push(statement(s, each), ...keepLocals(s, each));
    else out.push(statement(s, each));
  }

  s.closeScope(mark);
  jumps.leaveBlock(start);
  return build.block(node, groupDefinitions(out));
}

export function rewriteFunction<T extends NodeOf<"Lambda"> | NodeOf<"Function">>(s: Scopes, node: T): T {
  const hasSelf = node.kind === "Lambda" && node.receiver !== null;
  const params = hasSelf ? [build.parameter(node, "self"), ...node.params] : node.params;
  const outer = s.fn;
  s.fn = new FunctionScope(s, params.at(-1)?.isRest === true, outer.depth + 1);

  const mark = s.openScope();
  for (const { name, isRest } of params) if (!isRest) s.declare(name as string);
  const body = block(s, node.body as Node);
  s.closeScope(mark);

  s.fn.jumps.finish();
  s.fn = outer;
  node.params = params;
  node.body = body;
  if (node.kind === "Lambda") node.receiver = null;
  return node;
}

/** The statements that close the value of a variable when its block is left. `nil` and `false` need nothing. */
export function closing(at: Node, variable: string, shownName: string): Node[] {
  const ifSet = (consequent: Node): Node =>
    build.node("If", at, { condition: build.variable(at, variable), consequent });
  return [
    ifSet(build.intrinsic(at, "markClose", [build.variable(at, variable), build.string(at, shownName)])),
    build.node("Defer", at, { body: ifSet(build.intrinsic(at, "closeLast", [])) }),
  ];
}

export function valueList(at: Node, values: Node[]): Node {
  return { kind: "ValueList", start: at.start, end: at.end, values };
}

function statement(s: Scopes, node: Node): Node {
  checkpoint();
  switch (node.kind) {
    case "Block":
      return block(s, node);
    case "Function":
      s.declare(node.name);
      return rewriteFunction(s, node);
    case "Assignment":
      return functionStatement(s, node);
    case "Destructure":
      return assignment(s, node);
    case "If":
      return ifChain(s, node);
    case "While":
      return { ...node, condition: expression(s, node.condition), body: loopBody(s, [], node.body) };
    case "For":
      return forLoop(s, node);
    case "Return":
      if (node.value !== null) node.value = valueList(node, expressionList(s, valuesOf(node.value)));
      return node;
    case "Break":
      if (s.fn.loopDepth === 0) s.fail(node.start, `break outside loop at line ${s.lineOf(node)}`);
      return node;
    case "Goto":
      s.fn.jumps.goto(node);
      return node;
    case "Label":
      return node;
    default:
      return expression(s, node);
  }
}

function ifChain(s: Scopes, first: NodeOf<"If">): Node {
  for (let node = first; ; node = node.alternative) {
    node.condition = expression(s, node.condition);
    node.consequent = block(s, node.consequent);
    if (node.alternative?.kind === "If") continue;

    if (node.alternative !== null) node.alternative = block(s, node.alternative);
    return first;
  }
}

function attributeOf({ type }: NodeOf<"Let">): string | null {
  return type?.kind === "EnumLiteral" ? type.name : null;
}

function declaration(s: Scopes, node: NodeOf<"Destructure">, out: Node[]): void {
  const names = node.targets as NodeOf<"Let">[];
  let closed: NodeOf<"Let"> | undefined;
  for (const each of names) {
    const attribute = attributeOf(each);
    if (attribute === null || attribute === "const") continue;
    if (attribute !== "close") s.fail((each.type as Node).start, `unknown attribute '${attribute}'`);
    if (closed) s.fail(each.start, "multiple to-be-closed variables in local list");
    closed = each;
  }

  const given = valuesOf(node.value);
  if (names.length === 1 && given.length === 1) {
    const [{ name, isMutable }] = names;
    const value = expression(s, given[0], name);
    const isInlined = !isMutable && !closed && isLiteral(value);
    if (!isInlined) out.push(build.declare(node, name, value));
    s.declare(name, !isMutable, isInlined ? value : null);
  } else {
    const value = valueList(node, expressionList(s, given));
    out.push({ ...node, targets: names.map((each) => build.declare(each, each.name, null)), value });
    for (const { name, isMutable } of names) s.declare(name, !isMutable);
  }

  if (closed) out.push(...closing(closed, closed.name, closed.name));
}

/** Its store is reported at the offset `at`. */
function target(s: Scopes, node: Node, at: number): Node {
  if (node.kind === "Variable" && s.lookup(node.name)?.isConst) {
    s.fail(node.start, `attempt to assign to const variable '${node.name}'`);
  }
  if (node.kind !== "Variable" && node.kind !== "FieldAccess" && node.kind !== "Index") {
    s.fail(nextToken(s.source.text, node.end), "syntax error", "parse");
  }

  const place = expression(s, node);
  place.start = at;
  return place;
}

function assignment(s: Scopes, node: NodeOf<"Destructure">): Node {
  const targets = node.targets.map((each) => target(s, each, node.end - 1));
  const given = valuesOf(node.value);
  if (targets.length > 1 || given.length > 1)
    return { ...node, targets, value: valueList(node, expressionList(s, given)) };

  const name = given[0].kind === "Lambda" ? pathOf(node.targets[0], ".") : null;
  return build.assign(node, targets[0], expression(s, given[0], name));
}

function functionStatement(s: Scopes, node: NodeOf<"Assignment">): Node {
  const isMethod = node.value.kind === "Lambda" && node.value.receiver !== null;
  const name = pathOf(node.target, isMethod ? ":" : ".");
  return build.assign(node, target(s, node.target, node.start), expression(s, node.value, name));
}

/** What traces call a function that is stored there: the last name, and the one before it. */
function pathOf(place: Node, separator: string): string | null {
  if (place.kind === "Variable") return place.name;
  if (place.kind !== "FieldAccess") return null;

  const { object, field } = place;
  const owner = object.kind === "Variable" ? object.name : object.kind === "FieldAccess" ? object.field : null;
  return owner === null ? field : owner + separator + field;
}
