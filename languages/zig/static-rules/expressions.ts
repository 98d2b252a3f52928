import { nearMisses, suggest } from "../../../packages/diagnostics/index.ts";
import type { Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import { arities } from "../builtins/arity.ts";
import { visitMembers } from "./containers.ts";
import {
  checkExit,
  visitBlock,
  visitDefer,
  visitFor,
  visitIf,
  visitJump,
  visitSwitch,
  visitWhile,
  withErrorCapture,
} from "./control.ts";
import { declareLocal, type Use, useName } from "./names.ts";
import type { Walk } from "./walk.ts";

const ASSIGNABLE: ReadonlySet<string> = new Set([
  "Variable",
  "FieldAccess",
  "Index",
  "Deref",
  "Unwrap",
  "OrElse",
  "Intrinsic",
]);

/** `use` reaches the parts that the result is a part of, or is one of. */
export function visit(w: Walk, node: Node | null, use: Use = "value"): void {
  if (node === null) return;
  switch (node.kind) {
    case "Variable":
      useName(w, node, use);
      return;
    case "FieldAccess":
      visit(w, node.object, use);
      return;
    case "Call":
      visit(w, node.callee, node.callee.kind === "FieldAccess" ? "place" : "value");
      visitAll(w, node.args);
      return;
    case "Binary":
      visitAll(w, operandsOf(node));
      return;
    case "Unary":
      if (node.op === "-" && node.operand.kind === "IntLiteral" && node.operand.value === "0") {
        w.fail(node.operand.start, "integer literal '-0' is ambiguous");
      }
      visit(w, node.operand);
      return;
    case "Index":
      visit(w, node.object, use);
      visit(w, node.index);
      return;
    case "Slice":
      visit(w, node.object, "place");
      visitAll(w, [node.from, node.to, node.sentinel]);
      return;
    case "AddressOf":
      visit(w, node.operand, "place");
      return;
    case "Deref":
      visit(w, node.operand);
      return;
    case "Unwrap":
      visit(w, node.operand, use);
      return;
    case "OrElse":
      visit(w, node.left, use);
      visit(w, node.right, use);
      return;
    case "Try":
      checkExit(w, node);
      visit(w, node.operand, use);
      return;
    case "Catch":
      visit(w, node.left, use);
      withErrorCapture(w, node.capture, node.right, use);
      return;
    case "Return":
      checkExit(w, node);
      visit(w, node.value);
      return;
    case "Intrinsic":
      visitBuiltin(w, node, use);
      return;
    case "Let":
      visitLocal(w, node);
      declareLet(w, node);
      return;
    case "Assignment":
      visitAssignment(w, node);
      return;
    case "Destructure":
      visitDestructure(w, node);
      return;
    case "Comptime":
      if (w.isComptime) w.report(node.start, "redundant comptime keyword in already comptime scope");
      visitWith(w, { isComptime: true, inTypeOf: w.inTypeOf }, [node.body], use);
      return;
    case "Construct":
      visit(w, node.type);
      rejectDuplicateFields(w, node.items);
      visitAll(w, node.items);
      return;
    case "FieldInit":
      visit(w, node.value);
      return;
    case "Range":
      visitAll(w, [node.from, node.to]);
      return;
    case "Block":
      visitBlock(w, node, use);
      return;
    case "If":
      visitIf(w, node, use);
      return;
    case "While":
      visitWhile(w, node, use);
      return;
    case "For":
      visitFor(w, node, use);
      return;
    case "Switch":
      visitSwitch(w, node, use);
      return;
    case "Break":
    case "Continue":
      visitJump(w, node);
      return;
    case "Defer":
      visitDefer(w, node);
      return;
    case "Discard":
      w.fail(node.start, `'_' used as an identifier without @"_" syntax`);
      return;
    case "IntLiteral":
      if (/^0\d/.test(node.value)) w.fail(node.start, `number '${node.value}' has leading zero`);
      return;
    case "Unsupported":
      // The tree leaves out its operands, so any local may be one of them.
      for (const local of w.locals) {
        if (local.discardedAt === null) local.isUsed = true;
        local.isMutated = true;
      }
      return;
    default:
      visitType(w, node);
  }
}

function visitType(w: Walk, node: Node): void {
  if (node.kind === "Pointer") {
    visitAll(w, [node.sentinel, node.alignment, node.pointee]);
  } else if (node.kind === "ArrayType") {
    visitAll(w, [node.length, node.sentinel, node.element]);
  } else if (node.kind === "Optional") {
    visit(w, node.inner);
  } else if (node.kind === "ErrorUnion") {
    visitAll(w, [node.errors, node.payload]);
  } else if (node.kind === "FunctionType") {
    visitAll(w, [...node.params.map((param) => param.type), node.returnType]);
  } else if (node.kind === "Container") {
    visitMembers(w, node, node.members);
  } else if (node.kind === "ErrorSet") {
    const repeated = node.names.find((name, index) => node.names.indexOf(name) < index);
    if (repeated !== undefined) w.fail(node.start, `duplicate error set field '${repeated}'`);
  }
}

function visitAll(w: Walk, nodes: (Node | null)[]): void {
  for (const node of nodes) visit(w, node);
}

function visitWith(w: Walk, mode: Pick<Walk, "isComptime" | "inTypeOf">, nodes: Node[], use: Use): void {
  const { isComptime, inTypeOf } = w;
  Object.assign(w, mode);
  for (const node of nodes) visit(w, node, use);
  Object.assign(w, { isComptime, inTypeOf });
}

function visitBuiltin(w: Walk, { name, args, start }: NodeOf<"Intrinsic">, use: Use): void {
  const arity = arities().get(name);
  if (!arity) {
    const misses = nearMisses(name, arities().keys()).map((miss) => `@${miss}`);
    w.fail(start, `invalid builtin function: '@${name}'${suggest(misses)}`);
  }
  const { count, isVariadic } = arity;
  if (isVariadic ? args.length < count : args.length !== count) {
    const wanted = `${isVariadic ? "at least " : ""}${count} argument${count === 1 ? "" : "s"}`;
    w.fail(start, `expected ${wanted}, found ${args.length}`);
  }
  if (name === "import" && args[0].kind !== "StringLiteral") {
    w.fail(args[0].start, "@import operand must be a string literal");
  }

  if (name === "TypeOf") visitWith(w, { isComptime: false, inTypeOf: true }, args, "value");
  else for (const arg of args) visit(w, arg, name === "field" && arg === args[0] ? use : "value");
}

function visitLocal(w: Walk, node: NodeOf<"Let">): void {
  if (node.isComptime && !node.isMutable) {
    w.report(node.start, "'comptime const' is redundant; instead wrap the initialization expression with 'comptime'");
  } else if (node.isComptime && w.isComptime) {
    w.report(node.start, "'comptime var' is redundant in comptime scope");
  }
  visitAll(w, [node.type, node.alignment, node.value]);
}

function declareLet(w: Walk, node: NodeOf<"Let">): void {
  const kind = node.isMutable ? "local variable" : "local constant";
  declareLocal(w, node.name, kind, node, node.isComptime || w.isComptime);
}

function visitAssignment(w: Walk, { op, target, value }: NodeOf<"Assignment">): void {
  const isDiscard = target.kind === "Discard" && op === null;
  if (!isDiscard) visitTarget(w, target);
  visit(w, value, isDiscard && value.kind === "Variable" ? "discard" : "value");
}

function visitDestructure(w: Walk, { targets, value }: NodeOf<"Destructure">): void {
  for (const target of targets) {
    if (target.kind === "Let") visitAll(w, [target.type, target.alignment]);
    else if (target.kind !== "Discard") visitTarget(w, target);
  }
  visit(w, value);

  // One `comptime` at the start counts for every target.
  const isComptime = targets.some((target) => target.kind === "Let" && target.isComptime);
  for (const target of targets) {
    if (target.kind === "Let") declareLet(w, { ...target, isComptime });
  }
}

function visitTarget(w: Walk, target: Node): void {
  if (target.kind !== "Discard" && !ASSIGNABLE.has(target.kind)) {
    w.fail(target.start, "invalid left-hand side to assignment");
  }
  visit(w, target, "place");
}

function rejectDuplicateFields(w: Walk, items: Node[]): void {
  if (items[0]?.kind !== "FieldInit") return;
  const seen = new Map<string, Node>();
  for (const item of items) {
    if (item.kind !== "FieldInit") continue;
    const first = seen.get(item.name);
    if (first) w.fail(first.start, "duplicate struct field name", { at: item.start, message: "duplicate name here" });
    seen.set(item.name, item);
  }
}

/** A chain such as `a + b + c` leans left, and may be of any length. */
function operandsOf(last: NodeOf<"Binary">): Node[] {
  const operands: Node[] = [];
  let rest: Node = last;
  for (; rest.kind === "Binary"; rest = rest.left) operands.push(rest.right);
  operands.push(rest);
  return operands.reverse();
}
