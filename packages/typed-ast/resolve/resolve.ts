/**
 * One pass over a dynamically typed program, which finds its functions, captures and jumps, and rejects every tree that
 * lowering could not take. It keeps its own stack of work, since a chain such as `a + b + c` may be of any length.
 */
import { CompileError, checkpoint, diagnose } from "../../diagnostics/index.ts";
import type { Node, NodeOf, TypedProgram } from "../syntax/nodes.ts";
import { Jumps } from "./jumps.ts";
import { Names } from "./names.ts";
import { FLOAT_TEXT, INTEGER_TEXT } from "./numbers.ts";
import type { ResolvedProgram } from "./resolved.ts";
import type { DynamicRules } from "./rules.ts";

/** A function's prototype counts each in 16 bits. */
const MAX_PARAMETERS = 0xffff;
const MAX_CAPTURES = 0xffff;
/** What an operation's hook takes. */
const MAX_OPERANDS = 3;

/** What is still to be done with a node. Work is pushed in the reverse of the order in which it is to be done. */
type Step =
  | "expression"
  | "statement"
  | "moduleStatement"
  | "target"
  | "declare"
  | "nextStatement"
  | "enterBody"
  | "leaveBody"
  | "leave"
  | "closeScope"
  | "closeFunction";

/** Throws a `CompileError` if the tree is not one that dynamically typed code can have. */
export function resolve(program: TypedProgram, rules: DynamicRules): ResolvedProgram {
  return new Resolver(program, rules).run();
}

class Resolver {
  readonly #program: TypedProgram;
  readonly #rules: DynamicRules;
  readonly #names: Names;
  readonly #jumps = new Jumps((node, message) => this.#fail(node, message));
  readonly #moduleVariables = new Set<string>();
  readonly #intrinsicArities = new Map<string, number>();
  readonly #steps: Step[] = [];
  readonly #nodes: Node[] = [];

  constructor(program: TypedProgram, rules: DynamicRules) {
    this.#program = program;
    this.#rules = rules;
    this.#names = new Names(rules.capturesCells === true);
  }

  run(): ResolvedProgram {
    const { source, root } = this.#program;
    this.#names.openFunction(root);
    this.#list(root, root.declarations, null);
    while (this.#steps.length > 0) this.#perform(this.#steps.pop() as Step, this.#nodes.pop() as Node);

    const { functions, functionOf, bindings } = this.#names;
    const { targets, labels } = this.#jumps;
    const moduleVariables = [...this.#moduleVariables];
    return { source, rules: this.#rules, functions, functionOf, moduleVariables, bindings, targets, labels };
  }

  #push(step: Step, node: Node | null): void {
    if (node === null) return;
    this.#steps.push(step);
    this.#nodes.push(node);
  }

  #perform(step: Step, node: Node): void {
    checkpoint();
    switch (step) {
      case "expression":
        this.#expression(node);
        break;
      case "statement":
      case "moduleStatement":
        this.#statement(node, step === "moduleStatement");
        break;
      case "target":
        this.#target(node);
        break;
      case "declare":
        this.#names.declare((node as NodeOf<"Let">).name, node);
        break;
      case "nextStatement":
        this.#jumps.nextStatement();
        break;
      case "enterBody":
      case "leaveBody":
        this.#jumps.setInBody(step === "enterBody");
        break;
      case "leave":
        this.#jumps.leave();
        break;
      case "closeScope":
        this.#names.closeScope();
        break;
      case "closeFunction":
        this.#jumps.leave();
        if (this.#names.closeFunction().captures.size > MAX_CAPTURES) {
          this.#fail(node, `a function cannot capture more than ${MAX_CAPTURES} variables`);
        }
        break;
    }
  }

  #list(owner: Node, statements: Node[], value: Node | null): void {
    const isTarget = (owner.kind === "Block" && owner.label !== null) || statements.some(isLabel);
    if (isTarget) {
      this.#jumps.enter(owner, statements);
      this.#push("leave", owner);
    }
    this.#names.openScope();
    this.#push("closeScope", owner);

    this.#push("expression", value);
    if (isTarget) this.#push("nextStatement", value);
    const step = owner.kind === "Program" ? "moduleStatement" : "statement";
    for (let at = statements.length - 1; at >= 0; at--) {
      this.#push(step, statements[at]);
      if (isTarget) this.#push("nextStatement", owner);
    }
  }

  #statement(node: Node, isInModule: boolean): void {
    switch (node.kind) {
      case "Let":
        if (isInModule) this.#moduleVariables.add(node.name);
        else this.#push("declare", node);
        this.#push("expression", node.value);
        break;
      case "Function":
        if (isInModule) this.#moduleVariables.add(node.name);
        else this.#names.declare(node.name, node);
        this.#function(node);
        break;
      case "Destructure":
        for (const target of node.targets.toReversed())
          if (target.kind === "Let" && !isInModule) this.#push("declare", target);
        for (const target of node.targets)
          if (target.kind === "Let" && isInModule) this.#moduleVariables.add(target.name);
        this.#destructure(node, true);
        break;
      case "Defer":
        if (node.onErrorOnly || node.capture !== null) this.#reject(node, "a Defer for errors");
        this.#jumps.enter(node);
        this.#push("leave", node);
        this.#push("expression", node.body);
        break;
      case "Label":
        break;
      default:
        this.#expression(node);
    }
  }

  #expression(node: Node): void {
    switch (node.kind) {
      case "Variable":
        this.#names.use(node.name, false);
        break;
      case "StringLiteral":
      case "BoolLiteral":
      case "NullLiteral":
        break;
      case "IntLiteral":
      case "FloatLiteral":
        if (!(node.kind === "IntLiteral" ? INTEGER_TEXT : FLOAT_TEXT).test(node.value)) {
          this.#fail(node, `'${node.value}' is not a valid number`);
        }
        break;
      case "Unary":
        this.#push("expression", node.operand);
        break;
      case "Binary":
        this.#push("expression", node.right);
        this.#push("expression", node.left);
        break;
      case "FieldAccess":
        this.#push("expression", node.object);
        break;
      case "Index":
        this.#push("expression", node.index);
        this.#push("expression", node.object);
        break;
      case "Call":
      case "MethodCall":
        this.#values(node.args, true);
        this.#push("expression", node.kind === "Call" ? node.callee : node.receiver);
        break;
      case "Operation":
        if (node.args.length > MAX_OPERANDS) this.#fail(node, `an operation takes at most ${MAX_OPERANDS} operands`);
        this.#values(node.args, false);
        break;
      case "Intrinsic":
        this.#intrinsic(node);
        break;
      case "Assignment":
        if (node.op === "and" || node.op === "or") this.#reject(node, `an assignment with '${node.op}'`);
        if (node.op !== null && node.target.kind === "Discard") this.#reject(node.target, "Discard");
        this.#push("expression", node.value);
        this.#target(node.target);
        break;
      case "Destructure":
        this.#destructure(node, false);
        break;
      case "Lambda":
        this.#function(node);
        break;
      case "Closures":
        for (const each of node.functions) if (each.kind !== "Lambda") this.#reject(each, `${each.kind} in Closures`);
        this.#values(node.functions, false);
        break;
      case "Block":
        this.#list(node, node.statements, null);
        break;
      case "Sequence":
        this.#list(node, node.steps, node.value);
        break;
      case "If":
        if (node.capture !== null || node.errorCapture !== null) this.#reject(node, "an If with a capture");
        this.#push("expression", node.alternative);
        this.#push("expression", node.consequent);
        this.#push("expression", node.condition);
        break;
      case "While":
        this.#while(node);
        break;
      case "Break":
      case "Continue":
        if (node.kind === "Continue" && node.value !== null) this.#reject(node, "a Continue with a value");
        this.#jumps.resolveBreak(node);
        this.#push("expression", node.value);
        break;
      case "Goto":
        this.#jumps.resolveGoto(node);
        break;
      case "Return":
        this.#jumps.checkReturn(node);
        this.#results(node.value);
        break;
      default:
        this.#misplaced(node);
    }
  }

  #values(values: Node[], canSpread: boolean): void {
    for (let at = values.length - 1; at >= 0; at--) {
      const value = values[at];
      this.#push(
        "expression",
        value.kind === "Spread" && canSpread && at === values.length - 1 ? value.operand : value,
      );
    }
  }

  #results(value: Node | null): void {
    if (value === null) return;
    const values = valuesOf(value);
    if (!this.#rules.hasSeveralResults && (values.length !== 1 || values[0].kind === "Spread")) {
      this.#fail(value, "a function of this language returns exactly one value");
    }
    this.#values(values, true);
  }

  #intrinsic(node: NodeOf<"Intrinsic">): void {
    const arity = this.#intrinsicArities.get(node.name);
    if (arity === undefined) this.#intrinsicArities.set(node.name, node.args.length);
    else if (arity !== node.args.length) {
      this.#fail(node, `the intrinsic '${node.name}' is given ${node.args.length} values here, and ${arity} before`);
    }
    this.#values(node.args, false);
  }

  #target(node: Node): void {
    if (node.kind === "Variable") this.#names.use(node.name, true);
    else if (node.kind === "FieldAccess" || node.kind === "Index") this.#expression(node);
    else if (node.kind !== "Discard") this.#fail(node, `cannot assign to ${node.kind}`);
  }

  #destructure({ targets, value }: NodeOf<"Destructure">, canDeclare: boolean): void {
    this.#values(valuesOf(value), true);
    for (let at = targets.length - 1; at >= 0; at--) {
      const target = targets[at];
      if (target.kind !== "Let") this.#push("target", target);
      else if (!canDeclare) this.#misplaced(target);
      else if (target.value !== null) this.#fail(target, "a target of Destructure cannot have a value of its own");
    }
  }

  #function(node: NodeOf<"Function"> | NodeOf<"Lambda">): void {
    const { params, body } = node;
    if (body === null) this.#reject(node, "a function without a body");
    if (params.length > MAX_PARAMETERS)
      this.#fail(node, `a function cannot have more than ${MAX_PARAMETERS} parameters`);

    this.#names.openFunction(node);
    this.#jumps.enter(node);
    if (node.kind === "Lambda" && node.receiver !== null) this.#names.declare(node.receiver, node);
    for (const param of params) {
      if (param.isRest && param !== params.at(-1)) this.#fail(param, "only the last parameter can take the rest");
      if (param.name !== null) this.#names.declare(param.name, param);
    }

    this.#push("closeFunction", node);
    this.#results(body);
  }

  #while(node: NodeOf<"While">): void {
    if (node.capture !== null || node.errorCapture !== null) this.#reject(node, "a While with a capture");
    this.#jumps.enter(node);
    this.#push("expression", node.alternative);
    this.#push("leave", node);
    this.#push("expression", node.step);
    this.#push("leaveBody", node);
    this.#push("expression", node.body);
    this.#push("enterBody", node);
    this.#push("expression", node.condition);
  }

  #misplaced(node: Node): never {
    switch (node.kind) {
      case "Unsupported":
        return this.#fail(node, `${node.feature} is not supported`);
      case "Let":
      case "Function":
      case "Defer":
      case "Label":
        return this.#fail(node, `${node.kind} can only be a statement of a block`);
      case "Spread":
        return this.#fail(node, "Spread can only come last among a call's arguments or in a list of values");
      case "ValueList":
        return this.#fail(node, "ValueList can only be the value of Return or Destructure");
      default:
        return this.#reject(node, node.kind);
    }
  }

  #reject(node: Node, what: string): never {
    return this.#fail(node, `${what} cannot stand here in dynamically typed code`);
  }

  #fail(node: Node, message: string): never {
    throw new CompileError([diagnose(this.#program.source, node.start, "type", message)]);
  }
}

/** The values that a `Return` or a `Destructure` takes. The last may be a `Spread`. */
export function valuesOf(node: Node): Node[] {
  return node.kind === "ValueList" ? node.values : [node];
}

function isLabel(node: Node): boolean {
  return node.kind === "Label";
}
