/** Instructions in one shape, with what can be known of them beforehand. V8's first tiers are slow on many shapes. */
import { isTailCall } from "../analysis/tail-calls.ts";
import { isRare } from "../dynamic/rare.ts";
import type { Block, HirFunction, Instruction, Signature, Value } from "../ir.ts";
import { type AccessInfo, accessInfo, type LoadOperator, type Operator, type StoreOperator } from "../operators.ts";

export class Step {
  /** `site` is a call through a site, and `other` is copied as it is. */
  readonly op: "compute" | "select" | "load" | "store" | "check" | "poll" | "call" | "site" | "rare" | "other";
  readonly instruction: Instruction;
  readonly args: Value[];
  readonly results: Value[];
  readonly operator: Operator | undefined;
  readonly access: Access | undefined;
  readonly call: CallShape | undefined;

  constructor(instruction: Instruction, block: Block, fn: HirFunction) {
    const { op, args, results } = instruction;
    this.op = op === "select" || op === "check" || op === "poll" ? op : "other";
    this.instruction = instruction;
    this.args = args;
    this.results = results;

    if (op === "compute" && instruction.lanes === undefined && args.length <= 2) {
      this.op = op;
      this.operator = instruction.operator;
    } else if (op === "load" || op === "store") {
      const { operator, offset } = instruction;
      const { type, width } = accessInfo(operator);
      this.op = op;
      this.access = { operator, offset, type, width, isFixed: op === "load" && instruction.isFixed === true };
    } else if (op === "call" || op === "call_indirect") {
      const symbol = op === "call" ? instruction.symbol : undefined;
      const isSite = symbol === "services.operate" || symbol === "services.dispatch";
      const typesOf = (values: Value[]) => values.map((value) => fn.types[value]);
      const signature = op === "call" ? { params: typesOf(args), results: typesOf(results) } : instruction.signature;
      this.op = isSite ? "site" : isRare(instruction) ? "rare" : "call";
      this.call = {
        symbol,
        signature: shared(signature),
        isTail: isTailCall(block, instruction),
        site: instruction.site,
      };
    }
  }
}

export interface Access extends Pick<AccessInfo, "type" | "width"> {
  operator: LoadOperator | StoreOperator;
  offset: number;
  isFixed: boolean;
}

export interface CallShape extends Pick<Extract<Instruction, { op: "call" }>, "site"> {
  /** Undefined if its first argument is a table slot. */
  symbol: string | undefined;
  signature: Signature;
  isTail: boolean;
}

const signatures = new Map<string, Signature>();
const sharedOf = new WeakMap<Signature, Signature>();

/** The one object for that signature. Runtime code has a few dozen. */
export function shared(signature: Signature): Signature {
  let known = sharedOf.get(signature);
  if (known === undefined) {
    const key = `${signature.params}>${signature.results}`;
    known = signatures.get(key) ?? signature;
    signatures.set(key, known);
    sharedOf.set(signature, known);
  }
  return known;
}
