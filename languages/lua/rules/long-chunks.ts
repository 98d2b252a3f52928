/** WebAssembly limits a function's size, so a very long main function becomes pieces, each of which tail-calls the next. */
import { build, type Node, type NodeOf } from "../../../packages/typed-ast/index.ts";
import { REST } from "./scopes.ts";
import { valueList } from "./statements.ts";

/** More than people write, since locals that a later piece uses are slower. Such a piece is about 1 MB of code. */
const MIN_PIECE_STATEMENTS = 4000;
/** Each is nested in the one before it. */
const MAX_PIECES = 50;

/** For a function that has been rewritten. A jump cannot leave a piece, and a tail call cannot leave a `<close>`. */
export function inPieces(main: NodeOf<"Lambda">): Node {
  const { statements } = main.body as NodeOf<"Block">;
  const size = Math.max(MIN_PIECE_STATEMENTS, Math.ceil(statements.length / MAX_PIECES));
  if (statements.length <= size || statements.some(({ kind }) => kind === "Label")) return main.body as Node;

  const firstClosed = statements.findIndex(({ kind }) => kind === "Defer");
  const lastStart = firstClosed < 0 ? statements.length - 1 : firstClosed;

  let start = lastStart - (lastStart % size);
  let body = build.block(main, statements.slice(start));
  for (; start > 0; start -= size) {
    const at = statements[start];
    const callee = { ...main, params: [build.parameter(at, REST, true)], body };
    const extra = build.intrinsic(at, "unpack", [build.variable(at, REST)]);
    const call = build.node("Call", at, { callee, args: [build.node("Spread", at, { operand: extra })] });
    const results = valueList(at, [build.node("Spread", at, { operand: call })]);
    body = build.block(main, [...statements.slice(start - size, start), build.node("Return", at, { value: results })]);
  }
  return body;
}
