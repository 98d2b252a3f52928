import { onFirstUse } from "../platform/index.ts";
import * as writer from "./plugins/build/write-plugin.ts";
import * as plugins from "./plugins/index.ts";

export const loadPluginLoader = onFirstUse(() => plugins);
export const loadPluginWriter = onFirstUse(() => writer);
