import { RuntimeError } from "../../diagnostics/index.ts";
import { expectString, reject } from "../values/describe.ts";
import type { Value } from "./bits.ts";
import type { Kept } from "./heap.ts";
import type { Realm } from "./realm.ts";

export interface Reference {
  readonly realm: Realm;
  readonly kept: Kept;
  isDisposed: boolean;
}

/** For each handle, and each JavaScript function that stands for a guest's. */
export const references = new WeakMap<object, Reference>();

export function isReference(value: object): boolean {
  return references.has(value);
}

export function expectLive({ isDisposed }: Reference): void {
  if (isDisposed) throw new RuntimeError("the handle or function has been disposed");
}

export function referent(reference: Reference): Value {
  expectLive(reference);
  return reference.kept.value;
}

/** A guest's object, which stays alive until this is disposed or collected. Only a runtime makes one. */
export class Handle {
  get<Result = unknown>(name: string): Result {
    return use(this, name, ({ support, convert }, object) => convert.result(support.getMember(object, name), name));
  }

  set(name: string, value: unknown): void {
    use(this, name, ({ support, convert }, object) => support.setMember(object, name, convert.toGuest(value, name)));
  }

  call<Result = unknown>(method: string, args: readonly unknown[] = []): Result {
    if (!Array.isArray(args)) reject(`the arguments of ${method}`, "an array", args);

    return use(this, method, ({ support, convert }, object) =>
      convert.result(support.callMethod(object, method, convert.arguments(args, method)), method),
    );
  }

  dispose(): void {
    const reference = referenceOf(this);
    reference.realm.managed.proxies.dispose(reference);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

function referenceOf(handle: Handle): Reference {
  return references.get(handle) ?? reject("the handle", "one that a runtime gave", handle);
}

function use<Result>(handle: Handle, name: string, action: (realm: Realm, object: Value) => unknown): Result {
  expectString("the name of a member", name);

  const reference = referenceOf(handle);
  const { realm } = reference;
  return realm.convert.enter(() => action(realm, referent(reference))) as Result;
}
