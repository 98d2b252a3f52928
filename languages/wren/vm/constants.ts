export const WREN_VERSION_STRING = "0.4.0";
/** Major × 1,000,000 + minor × 1,000 + patch. */
export const WREN_VERSION_NUMBER = 4000;

export const WrenInterpretResult = {
  Success: "success",
  CompileError: "compileError",
  RuntimeError: "runtimeError",
} as const;
export type WrenInterpretResult = (typeof WrenInterpretResult)[keyof typeof WrenInterpretResult];

export const WrenErrorType = {
  Compile: "compile",
  Runtime: "runtime",
  /** One frame of the runtime error that was last reported, innermost first. */
  StackTrace: "stackTrace",
} as const;
export type WrenErrorType = (typeof WrenErrorType)[keyof typeof WrenErrorType];

export const WrenType = {
  Bool: "bool",
  Num: "num",
  Foreign: "foreign",
  List: "list",
  Map: "map",
  Null: "null",
  String: "string",
  /** Any other object. A slot or a handle can hold it, but not look inside. */
  Unknown: "unknown",
} as const;
export type WrenType = (typeof WrenType)[keyof typeof WrenType];
