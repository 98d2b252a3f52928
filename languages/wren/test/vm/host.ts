/** A host for tests, which records what the VM tells it. */
import { type WrenConfiguration, type WrenForeignMethodFn, WrenVM } from "../../vm/index.ts";

/** `methods` are by class and signature, such as `Math.add(_,_)`. */
export function host(configuration: WrenConfiguration = {}, methods: Record<string, WrenForeignMethodFn> = {}) {
  const lines: string[] = [];
  const errors: [type: string, module: string | null, line: number, message: string][] = [];
  const warnings: string[] = [];

  const vm = new WrenVM({
    writeFn: (_, text) => lines.push(text.trimEnd()),
    errorFn: (_, ...error) => errors.push(error),
    onWarning: (message) => warnings.push(message),
    bindForeignMethodFn: (_, __, className, ___, signature) => methods[`${className}.${signature}`],
    ...configuration,
  });
  return { vm, lines, errors, warnings };
}

/** Calls a method of a variable of `main`. */
export function send(vm: WrenVM, variable: string, signature: string, ...args: number[]): string {
  const method = vm.makeCallHandle(signature);
  vm.ensureSlots(1 + args.length);
  vm.getVariable("main", variable, 0);
  for (const [index, arg] of args.entries()) vm.setSlotDouble(index + 1, arg);

  const result = vm.call(method);
  vm.releaseHandle(method);
  return result;
}
