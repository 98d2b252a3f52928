/** A short program promotes nothing, so what makes the upper tiers is loaded when one of these is first called. */
import { onFirstUse } from "../platform/index.ts";
import * as optimizers from "./optimizers.ts";

const load = onFirstUse(() => optimizers);

export const canSpecialize: typeof optimizers.canSpecialize = (...args) => load().canSpecialize(...args);
export const continueAt: typeof optimizers.continueAt = (...args) => load().continueAt(...args);
export const optimize: typeof optimizers.optimize = (...args) => load().optimize(...args);
export const specialize: typeof optimizers.specialize = (...args) => load().specialize(...args);
