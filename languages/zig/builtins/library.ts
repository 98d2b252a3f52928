/** What builtins use of the bundled library. */
import {
  type Checker,
  checking,
  type FunctionType,
  type Operand,
  type Type,
} from "../../../packages/typed-ast/index.ts";
import { bundledPath } from "../library.ts";

const { defined, member, read, typeConstant, valuePlace } = checking;

export function declaration(c: Checker, file: string, name: string): Operand {
  const namespace = c.compilation.library(bundledPath(file));
  if (!namespace) c.fail(`the bundled file 'std/${file}' is missing`);
  return read(c, member(c, valuePlace(typeConstant(namespace)), name));
}

/** A type of `std.builtin`. */
export function builtinType(c: Checker, name: string): Type {
  return defined(c, declaration(c, "builtin.zig", name)) as Type;
}

/** A run-time call. The arguments have the parameters' types. */
export function callLibrary(c: Checker, file: string, name: string, args: Operand[]): Operand {
  const callee = declaration(c, file, name);
  return c.emit("call", (callee.type as FunctionType).result, { callee, args });
}
