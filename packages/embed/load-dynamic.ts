import { onFirstUse } from "../platform/index.ts";
import * as dynamic from "./dynamic/index.ts";

export const loadDynamic = onFirstUse(() => dynamic);
