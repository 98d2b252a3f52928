/** Rules for blocks, branches, loops and the jumps that leave them. */
import type { Capture, Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import { visit } from "./expressions.ts";
import { declareLocal, scoped, type Use } from "./names.ts";
import type { LocalKind, Target, Walk } from "./walk.ts";

const DIVERTING_BUILTINS: ReadonlySet<string> = new Set(["compileError", "panic", "trap"]);

export function visitBlock(w: Walk, node: NodeOf<"Block">, use: Use): void {
  const statements = (): void => {
    let diverted: Node | null = null;
    for (const statement of node.statements) {
      if (diverted) {
        w.report(statement.start, "unreachable code", { at: diverted.start, message: "control flow is diverted here" });
      }
      visit(w, statement);
      diverted = diverts(statement) ? statement : null;
    }
  };
  if (node.label === null) scoped(w, statements);
  else withTarget(w, node, "block", use, () => scoped(w, statements));
}

function diverts(node: Node): boolean {
  if (node.kind === "Intrinsic") return DIVERTING_BUILTINS.has(node.name);
  return node.kind === "Return" || node.kind === "Break" || node.kind === "Continue" || node.kind === "Unreachable";
}

/** A chain of `else if` may be far longer than the native stack is deep, so it is a loop. */
export function visitIf(w: Walk, first: NodeOf<"If">, use: Use): void {
  let node: Node | null = first;
  while (node?.kind === "If") {
    const { condition, capture, consequent, errorCapture, alternative }: NodeOf<"If"> = node;
    visit(w, condition, subjectUse(capture));
    withCapture(w, capture, consequent, use);
    if (errorCapture) {
      withCapture(w, errorCapture, alternative, use);
      return;
    }
    node = alternative;
  }
  visit(w, node, use);
}

export function visitWhile(w: Walk, node: NodeOf<"While">, use: Use): void {
  rejectRedundantInline(w, node);
  visit(w, node.condition, subjectUse(node.capture));
  withTarget(w, node, "while loop", use, () => {
    scoped(w, () => {
      declareCapture(w, node.capture);
      visit(w, node.step);
      visit(w, node.body);
    });
    inLoopElse(w, () => withCapture(w, node.errorCapture, node.alternative, use));
  });
}

export function visitFor(w: Walk, node: NodeOf<"For">, use: Use): void {
  const { sequences, captures } = node;
  rejectRedundantInline(w, node);
  if (captures.length > sequences.length) w.fail(captures[sequences.length].start, "extra capture in for loop");
  if (captures.length < sequences.length) w.fail(sequences[captures.length].start, "for input is not captured");

  for (const [index, sequence] of sequences.entries()) {
    const { name, byPointer, start } = captures[index];
    if (sequence.kind === "Range" && byPointer) w.fail(start, "cannot capture reference to range");
    if (isUnbounded(sequence) && name === null) w.report(start, "discard of unbounded counter");
    visit(w, sequence);
  }
  if (sequences.every(isUnbounded)) w.fail(node.start, "unbounded for loop");

  withTarget(w, node, "for loop", use, () => {
    scoped(w, () => {
      for (const capture of captures) declareCapture(w, capture);
      visit(w, node.body);
    });
    inLoopElse(w, () => visit(w, node.alternative, use));
  });
}

/** From its `else`, a loop is like a block: only a `break` with its label means it. */
function inLoopElse(w: Walk, visitElse: () => void): void {
  const last = w.targets.length - 1;
  const loop = w.targets[last];
  w.targets[last] = { ...loop, kind: "block" };
  visitElse();
  loop.isUsed = w.targets[last].isUsed;
  w.targets[last] = loop;
}

function isUnbounded(sequence: Node): boolean {
  return sequence.kind === "Range" && sequence.to === null;
}

function rejectRedundantInline(w: Walk, node: NodeOf<"While" | "For">): void {
  if (node.isInline && w.isComptime) w.report(node.start, "redundant inline keyword in comptime scope");
}

export function visitSwitch(w: Walk, node: NodeOf<"Switch">, use: Use): void {
  const fallbacks = node.cases.filter((prong) => prong.items.length === 0);
  if (fallbacks.length > 1) {
    const isMixed = fallbacks[0].isUnnamed !== fallbacks[1].isUnnamed;
    const repeated = `multiple ${fallbacks[0].isUnnamed ? "'_'" : "else"} prongs in switch expression`;
    w.fail(fallbacks[1].start, isMixed ? "else and '_' prong in switch expression" : repeated);
  }

  const subject = node.cases.some((prong) => prong.capture?.byPointer) ? "place" : "value";
  visit(w, node.subject, subject);
  const prongs = (): void => {
    for (const { items, capture, tagCapture, isInline, body } of node.cases) {
      for (const item of items) visit(w, item);
      if (tagCapture?.name === null) w.fail(tagCapture.start, "discard of tag capture; omit it instead");
      if (tagCapture && !isInline) w.fail(tagCapture.start, "tag capture on non-inline prong");
      scoped(w, () => {
        declareCapture(w, capture);
        declareCapture(w, tagCapture, "switch tag capture");
        visit(w, body, use);
      });
    }
  };
  if (node.label === null) prongs();
  else withTarget(w, node, "switch", subject === "place" ? subject : use, prongs);
}

export function visitDefer(w: Walk, { capture, body }: NodeOf<"Defer">): void {
  w.targets.push({ kind: "defer", label: null, isUsed: false, isPlace: false });
  withErrorCapture(w, capture, body, "value");
  w.targets.pop();
}

export function withErrorCapture(w: Walk, capture: Capture | null, body: Node, use: Use): void {
  if (capture?.name === null) w.fail(capture.start, "discard of error capture; omit it instead");
  withCapture(w, capture, body, use);
}

export function visitJump(w: Walk, node: NodeOf<"Break"> | NodeOf<"Continue">): void {
  const { label, value, start } = node;
  const word = node.kind.toLowerCase();
  const index = w.targets.findLastIndex((target) =>
    label === null ? target.kind.endsWith("loop") : target.label === label,
  );
  if (index < 0) w.fail(start, label === null ? `${word} expression outside loop` : `label not found: '${label}'`);
  if (w.targets.slice(index).some(isDefer)) w.fail(start, `cannot ${word} out of defer expression`);

  const target = w.targets[index];
  if (node.kind === "Continue") {
    if (target.kind === "block") w.fail(start, "continue outside of loop or labeled switch expression");
    if (target.kind === "switch" && !value) w.fail(start, "cannot continue switch without operand");
    if (target.kind !== "switch" && value) w.fail(start, "cannot continue loop with operand");
  }
  if (label !== null) target.isUsed = true;
  visit(w, value, target.isPlace ? "place" : "value");
}

/** A `return` or a `try`. */
export function checkExit(w: Walk, { kind, start }: Node): void {
  if (!w.inFunction) w.fail(start, `'${kind.toLowerCase()}' outside function scope`);
  if (!w.targets.some(isDefer)) return;
  w.fail(start, kind === "Try" ? "'try' not allowed inside defer expression" : "cannot return from defer expression");
}

function isDefer(target: Target): boolean {
  return target.kind === "defer";
}

function withTarget(w: Walk, node: Node & { label: string | null }, kind: Target["kind"], use: Use, body: () => void) {
  const { label, start } = node;
  if (label !== null && w.targets.some((other) => other.label === label)) {
    w.fail(start, `redefinition of label '${label}'`);
  }

  const target: Target = { kind, label, isUsed: false, isPlace: use === "place" };
  w.targets.push(target);
  body();
  w.targets.pop();
  if (label !== null && !target.isUsed) w.report(start, `unused ${kind} label`);
}

function subjectUse(capture: Capture | null): Use {
  return capture?.byPointer ? "place" : "value";
}

function withCapture(w: Walk, capture: Capture | null, body: Node | null, use: Use): void {
  if (!capture) {
    visit(w, body, use);
    return;
  }
  scoped(w, () => {
    declareCapture(w, capture);
    visit(w, body, use);
  });
}

function declareCapture(w: Walk, capture: Capture | null, kind: LocalKind = "capture"): void {
  if (!capture) return;
  if (capture.name !== null) declareLocal(w, capture.name, kind, capture);
  else if (capture.byPointer) w.fail(capture.start, "pointer modifier invalid on discard");
}
