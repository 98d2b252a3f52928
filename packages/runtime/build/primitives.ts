/** Makes lowered Zig into runtime code: without polls or safety checks, and with instructions for `extern "hir"`. */
import { CompileError, diagnose } from "../../diagnostics/index.ts";
import {
  type HirFunction,
  type Instruction,
  isOperator,
  operatorInfo,
  RARE_SYMBOL,
  type Signature,
  type Terminator,
} from "../../hir/index.ts";
import { signatureKey } from "../../wasm-backend/index.ts";

type Call = Extract<Instruction, { op: "call" }>;

const PRIMITIVE_PREFIX = "hir.";

/** What `@panic` lowers to. Every other failure is a safety check. */
const PANIC_MESSAGE = "{s}";

const NOTHING: Signature = { params: [], results: [] };

export function rewritePrimitives(fn: HirFunction, keepsChecks: boolean): void {
  const isKept = ({ op }: Instruction): boolean => op !== "poll" && (op !== "check" || keepsChecks);
  const isPrimitive = (each: Instruction): each is Call =>
    each.op === "call" && each.symbol.startsWith(PRIMITIVE_PREFIX);

  for (const block of fn.blocks) {
    block.instructions = block.instructions.filter(isKept).map((each) => (isPrimitive(each) ? expand(fn, each) : each));
    if (!keepsChecks && isSafetyFailure(block.terminator))
      block.terminator = { op: "unreachable", args: [], edges: [] };
  }
}

function isSafetyFailure(terminator: Terminator): boolean {
  return terminator.op === "fail" && terminator.message !== PANIC_MESSAGE;
}

function expand(fn: HirFunction, call: Call): Instruction {
  const name = call.symbol.slice(PRIMITIVE_PREFIX.length);
  const fail = (message: string): never => {
    throw new CompileError([diagnose(call.site.source, call.site.offset, "verify", `extern "hir" ${message}`)]);
  };

  const [instruction, signature] = primitive(name, call) ?? fail(`has no function '${name}'`);
  const typesOf = (values: number[]) => values.map((value) => fn.types[value]);
  const declared = signatureKey({ params: typesOf(call.args), results: typesOf(call.results) });
  if (declared !== signatureKey(signature)) fail(`function '${name}' is ${signatureKey(signature)}, not ${declared}`);
  return instruction;
}

function primitive(name: string, call: Call): [Instruction, Signature] | undefined {
  const { args, results, site } = call;
  if (call.symbol === RARE_SYMBOL) return [call, NOTHING];
  if (name === "poll") return [{ op: "poll", args, results, site }, NOTHING];

  if (name === "fixed32" || name === "fixed64") {
    const type = name === "fixed32" ? "i32" : "i64";
    const load: Instruction = { op: "load", args, results, operator: `${type}.load`, offset: 0, isFixed: true };
    return [load, { params: ["i32"], results: [type] }];
  }

  if (!isOperator(name)) return undefined;
  const { params, result } = operatorInfo(name);
  return [
    { op: "compute", args, results, operator: name },
    { params, results: [result] },
  ];
}
