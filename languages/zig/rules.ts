import type { LanguageRules } from "../../packages/typed-ast/index.ts";
import { compiler } from "./builtins/compiler.ts";
import { floats } from "./builtins/floats.ts";
import { integers } from "./builtins/integers.ts";
import { memory } from "./builtins/memory.ts";
import { numberCasts } from "./builtins/numbers.ts";
import { pointerCasts } from "./builtins/pointers.ts";
import { reflection } from "./builtins/reflection.ts";
import { tags } from "./builtins/tags.ts";
import { unsupported } from "./builtins/unsupported.ts";
import { vectors } from "./builtins/vectors.ts";
import { bundledPath, library } from "./library.ts";
import { validate } from "./static-rules/validate.ts";

/** What Zig's grammar cannot say. */
export const rules: LanguageRules = {
  intrinsics: {
    ...compiler,
    ...reflection,
    ...numberCasts,
    ...pointerCasts,
    ...tags,
    ...integers,
    ...floats,
    ...vectors,
    ...memory,
    ...unsupported,
  },
  validate,
  library,
  support: bundledPath("support/root.zig"),
};
