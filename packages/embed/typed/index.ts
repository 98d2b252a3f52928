/** What the loader needs for statically typed languages. None of it is loaded before one is used. */
export { compile } from "./compile.ts";
export { evaluate } from "./evaluate.ts";
export { runEntryPoint, testsOf } from "./programs.ts";
export { TypedModule } from "./typed-module.ts";
