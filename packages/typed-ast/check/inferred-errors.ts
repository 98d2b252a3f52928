import { type ErrorSetType, nextId } from "../model/types.ts";

/** The errors of a function that does not list them: all that its body returns. */
export class InferredErrors implements ErrorSetType {
  readonly kind = "error_set";
  readonly id = nextId();
  readonly isInferred = true;
  readonly name: string;
  readonly #checkBody: () => void;
  readonly #included = new Set<ErrorSetType>();

  /** `checkBody` does nothing while the body is being checked, so a recursive function sees its errors so far. */
  constructor(functionName: string, checkBody: () => void) {
    this.name = `@typeInfo(@typeInfo(@TypeOf(${functionName})).@"fn".return_type.?).error_union.error_set`;
    this.#checkBody = checkBody;
  }

  include(errors: ErrorSetType): void {
    this.#included.add(errors);
  }

  errors(): ReadonlySet<string> | null {
    const names = new Set<string>();
    const reached = new Set<ErrorSetType>([this]);
    for (const set of reached) {
      if (set instanceof InferredErrors) {
        set.#checkBody();
        for (const included of set.#included) reached.add(included);
        continue;
      }
      const listed = set.errors();
      if (!listed) return null;
      for (const name of listed) names.add(name);
    }
    return names;
  }
}
