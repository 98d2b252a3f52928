/** Method calls in all their spellings: getters, setters, subscripts, calls on an implicit `this`, and `super`. */
import type { Span } from "../../../packages/diagnostics/index.ts";
import type { Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import { expression } from "./expressions.ts";
import { endOf, intrinsic, lambda, nil, operation, send, variable } from "./nodes.ts";
import { Hidden, type Scopes } from "./scopes.ts";
import { checkArity, SUBSCRIPT, signatureOf } from "./signatures.ts";
import { functionBody, parameters } from "./statements.ts";

/** In the prelude, `Native.name(…)` is the intrinsic `name`. */
const NATIVE = "Native";

type Member = NodeOf<"FieldAccess"> | NodeOf<"Index"> | NodeOf<"Variable"> | NodeOf<"Super">;

export function isMember(node: Node): node is NodeOf<"FieldAccess"> | NodeOf<"Index"> {
  return node.kind === "FieldAccess" || node.kind === "Index";
}

type Link = Exclude<Member, NodeOf<"Variable">> | NodeOf<"Call">;

function isLink(node: Node): node is Link {
  return isMember(node) || node.kind === "Call";
}

/** A chain such as `a.b().c[0]` leans left, and may be of any length. */
export function callChain(s: Scopes, last: Link): Node {
  const links = [last];
  for (let next = receiverOf(last); next && isLink(next); next = receiverOf(next)) links.push(next);

  let result: Node | undefined;
  for (const link of links.reverse()) {
    result = link.kind === "Call" ? call(s, link, result) : member(s, link, null, link, result);
  }
  return result as Node;
}

function receiverOf(link: Link): Node | undefined {
  const callee = link.kind === "Call" ? link.callee : link;
  const hasReceiver = callee.kind === "FieldAccess" || (callee.kind === "Index" && callee === link);
  return hasReceiver ? callee.object : undefined;
}

/** A getter or a subscript, or with a value a setter. `rewritten` is the receiver, if that is done already. */
export function member(s: Scopes, node: Member, value: Node | null, whole: Span, rewritten?: Node): Node {
  const args = node.kind === "Index" && node.index.kind === "ValueList" ? node.index.values : [];
  return invoke(s, endOf(whole), node, value ? "setter" : "getter", value ? [...args, value] : args, rewritten);
}

function call(s: Scopes, node: NodeOf<"Call">, rewritten?: Node): Node {
  const { callee, args } = node;
  if (callee.kind === "FieldAccess" && isNative(s, callee.object)) {
    return intrinsic(node, callee.field, ...args.map((arg) => expression(s, arg)));
  }
  const isOnThis = callee.kind === "Variable" && s.resolve(callee, callee.name) === null;
  if (isOnThis || callee.kind === "FieldAccess" || callee.kind === "Super") {
    return invoke(s, endOf(node), callee, "method", args, rewritten);
  }

  s.error(callee, "A variable cannot be called like a method. To call a function, use '.call()'.");
  return nil(node);
}

function isNative(s: Scopes, node: Node): boolean {
  return s.context.isPrelude && node.kind === "Variable" && node.name === NATIVE;
}

function invoke(s: Scopes, at: Span, callee: Member, form: string, args: Node[], rewritten?: Node): Node {
  if (callee.kind === "Super") return sameMethodOfSuper(s, at, form, args);

  const name = callee.kind === "Variable" ? callee.name : callee.kind === "Index" ? SUBSCRIPT : callee.field;
  const signature = signatureOf(s, at, name, form, args);
  if (callee.kind === "FieldAccess" && callee.object.kind === "Super") return sendToSuper(s, at, signature, args);

  const receiver = callee.kind === "Variable" ? variable(callee, "this") : (rewritten ?? expression(s, callee.object));
  const values = argumentsOf(s, signature, args);
  const isOperation = signature === "[_]" || signature === "[_]=(_)";
  return isOperation ? operation(at, signature, receiver, ...values) : send(at, receiver, signature, values);
}

function argumentsOf(s: Scopes, signature: string, args: Node[]): Node[] {
  return args.map((arg) => (arg.kind === "Lambda" ? blockArgument(s, signature, arg) : expression(s, arg)));
}

function blockArgument(s: Scopes, signature: string, node: NodeOf<"Lambda">): Node {
  checkArity(s, node.params);
  return s.inFunction("block", () =>
    lambda(node, `${signature} block argument`, null, parameters(s, node.params), functionBody(s, node.body)),
  );
}

function sameMethodOfSuper(s: Scopes, at: Span, form: string, args: Node[]): Node {
  const method = s.class?.method;
  const isConstructor = method?.form === "constructor";
  if (isConstructor && form !== "method") s.error(at, "A superclass constructor must have an argument list.");

  // A subscript has no name to repeat.
  const name = method && method.name !== SUBSCRIPT ? method.name : "";
  return sendToSuper(s, at, signatureOf(s, at, name, isConstructor ? "constructor" : form, args), args);
}

/** One definition can make many classes, so the class that holds the calling method goes along as a last argument. */
function sendToSuper(s: Scopes, at: Span, signature: string, args: Node[]): Node {
  if (!s.class) s.error(at, "Cannot use 'super' outside of a method.");

  const own = variable(at, Hidden.class);
  const holder = s.class?.method?.isStatic ? intrinsic(at, "metaclassOf", own) : own;
  return send(at, variable(at, "this"), signature, [...argumentsOf(s, signature, args), holder], "super");
}
