import { onFirstUse } from "../platform/index.ts";
import * as typed from "./typed/index.ts";

export const loadTyped = onFirstUse(() => typed);
