import { onFirstUse } from "../platform/index.ts";
import * as standalone from "./standalone/module.ts";

export const loadStandalone = onFirstUse(() => standalone);
