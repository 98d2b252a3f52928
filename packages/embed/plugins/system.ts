/** The part of the system library that a plugin may import. */
import { now, wallClock } from "../../platform/index.ts";
import type { Environment } from "../host/environment.ts";
import { define, own, type Service } from "../host/services.ts";
import { fillRandom, mathematics } from "../host/system.ts";
import { encodeText } from "../values/text.ts";

export interface SystemUser {
  /** Both arguments are unsigned. */
  range(address: number, length: number): Uint8Array;
  readonly environment: Environment;
  readonly errors: readonly string[];
}

const SERVICES: Record<string, (user: () => SystemUser) => Service> = {
  now: () => define([], ["f64"], wallClock),
  monotonic: () => define([], ["f64"], now),
  write: (user) =>
    define(["i32", "i32", "i32"], [], (stream, address, length) => {
      user().environment.write(stream, user().range(address, length));
    }),
  random: (user) => define(["i32", "i32"], [], (address, length) => fillRandom(user().range(address, length))),
  errorName: (user) =>
    define(["i32", "i32", "i32"], ["i32"], (code, address, room) => {
      const name = encodeText(user().errors[code - 1] ?? "");
      const part = name.subarray(0, room >>> 0);
      user().range(address, part.length).set(part);
      return name.length;
    }),
};

/** `user` is asked only when the service runs. */
export function systemService(name: string, user: () => SystemUser): Service | undefined {
  return mathematics(name) ?? own(SERVICES, name)?.(user);
}

export function isSystemService(name: string): boolean {
  return mathematics(name) !== undefined || Object.hasOwn(SERVICES, name);
}
