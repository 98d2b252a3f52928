import parser from "../../generated/lua.js";
import type { Language } from "../../packages/embed/index.ts";
import { LanguageGrammar } from "../../packages/peg/index.ts";
import { bundledImage } from "../../packages/runtime/index.ts";
import { LuaSupport } from "./host/support.ts";
import { rules } from "./rules/prepare.ts";

const lua: Language = {
  name: "lua",
  grammar: LanguageGrammar.fromGenerated(parser),
  dynamic: {
    rules,
    hasIntegers: true,
    collections: "tables",
    image: () => bundledImage("lua"),
    createSupport: (realm) => new LuaSupport(realm),
  },
};

export default lua;
