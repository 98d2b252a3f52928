/**
 * Dynamically typed trees from S-expressions, so that tests of the core need no language. A form whose head is none of
 * those in `formOf` is a call, and `(@name …)` is an intrinsic.
 */
import { Source, type Span } from "../../diagnostics/index.ts";
import { build, type Node, type Parameter, type TypedProgram } from "../index.ts";

export function readTree(text: string): TypedProgram {
  const open = [{ start: 0, items: [] as Node[] }];
  for (const { 0: token, index: start } of text.matchAll(/"[^"]*"|[()]|[^\s()]+/g)) {
    const end = start + token.length;
    if (token === "(") {
      open.push({ start, items: [] });
    } else {
      const closed = token === ")" ? open.pop() : undefined;
      const node = closed ? formOf({ start: closed.start, end }, closed.items) : atomOf({ start, end }, token);
      open[open.length - 1].items.push(node);
    }
  }
  const root = build.node("Program", { start: 0, end: text.length }, { declarations: open[0].items });
  return { source: new Source("test", text), root };
}

function atomOf(at: Span, token: string): Node {
  if (token[0] === '"') return build.string(at, token.slice(1, -1));
  if (token[0] === "#") return build.node("FloatLiteral", at, { value: token.slice(1) });
  if (/^-?\d/.test(token)) return build.node("IntLiteral", at, { value: token });
  if (token === "true" || token === "false") return build.boolean(at, token === "true");
  if (token === "_") return build.node("Discard", at, {});
  return token === "nil" ? build.nil(at) : build.variable(at, token);
}

function nameOf(node: Node | undefined): string {
  return node?.kind === "Variable" ? node.name : "";
}

/** `(list a b)` as its items. */
function itemsOf(node: Node): Node[] {
  return node.kind === "ValueList" ? node.values : [node];
}

function parametersOf(list: Node): Parameter[] {
  return itemsOf(list).map((item) => build.parameter(item, nameOf(item).replace("&", ""), nameOf(item)[0] === "&"));
}

function formOf(at: Span, [head, ...rest]: Node[]): Node {
  const word = nameOf(head);
  const [first, second, third, fourth] = rest;
  const name = nameOf(first);
  const label = name === "" ? null : name;
  const after = (count: number): Node[] => rest.slice(count);

  switch (word) {
    case "let":
      return build.declare(at, name, second);
    case "set":
      return build.assign(at, first, second);
    case "-=":
      return build.node("Assignment", at, { op: "-", target: first, value: second });
    case "assign":
      return build.node("Destructure", at, { targets: itemsOf(first), value: second });
    case "list":
      return build.node("ValueList", at, { values: rest });
    case "...":
      return build.node("Spread", at, { operand: first });
    case "fn":
      return build.node("Lambda", at, { params: parametersOf(first), body: second });
    case "method":
      return build.node("Lambda", at, { receiver: name, params: parametersOf(second), body: third });
    case "def":
      return build.node("Function", at, { name, params: parametersOf(second), body: third });
    case "do":
      return build.block(at, rest);
    case "block":
      return build.node("Block", at, { label, statements: after(1) });
    case "seq":
      return build.sequence(at, rest.slice(0, -1), rest[rest.length - 1]);
    case "if":
      return build.node("If", at, { condition: first, consequent: second, alternative: third });
    case "while":
      return build.node("While", at, { condition: first, body: second, step: third, alternative: fourth });
    case "loop":
      return build.node("While", at, { label, condition: second, body: third, step: fourth });
    case "break":
      return build.node("Break", at, { label, value: second });
    case "continue":
      return build.node("Continue", at, { label });
    case "return":
      return build.node("Return", at, { value: first });
    case "defer":
      return build.node("Defer", at, { body: first });
    case "label":
      return build.node("Label", at, { name });
    case "goto":
      return build.node("Goto", at, { label: name });
    case ".":
      return build.node("FieldAccess", at, { object: first, field: nameOf(second) });
    case "[]":
      return build.node("Index", at, { object: first, index: second });
    case "send":
      return build.send(at, first, nameOf(second), after(2));
    case "op":
      return build.operation(at, name, null, after(1));
    case "try":
      return build.node("Try", at, { operand: first });
    case "unsupported":
      return build.node("Unsupported", at, { feature: name });
    case "!":
    case "~":
      return build.node("Unary", at, { op: word, operand: first });
    case "+":
    case "-":
    case "<":
    case "and":
    case "or":
      return build.node("Binary", at, { op: word, left: first, right: second });
    default:
      if (word[0] === "@") return build.intrinsic(at, word.slice(1), rest);
      return build.node("Call", at, { callee: head, args: rest });
  }
}
