/** The classes that the host has registered, and what guests may do with their instances. */
import { ConversionError, RuntimeError } from "../../diagnostics/index.ts";
import type { HostCallback } from "../linker.ts";
import { expectString, reject } from "./describe.ts";

export type HostClass<Instance extends object = object> = abstract new (...args: never[]) => Instance;

export interface TypeOptions<Instance extends object = object> {
  /** Properties that a guest may read and assign. */
  fields?: readonly string[];
  /** Properties that it may only read. */
  readonly?: readonly string[];
  methods?: readonly string[];
  /** Makes an instance for a guest, in place of `new`. With `false` a guest cannot make any. */
  construct?: ((...args: never[]) => Instance) | false;
}

type Members = Map<string, HostCallback>;
type Properties = Record<string, unknown>;

const OPTIONS = ["fields", "readonly", "methods", "construct"];
/** Each leads from an object to its class, and from there to all of JavaScript. */
const FORBIDDEN_MEMBERS = ["constructor", "prototype", "__proto__"];
/** These would make every object, list or function a host's object. */
const COPIED_CLASSES: readonly unknown[] = [Object, Array, Function];

/** Every member is a host function that takes the instance first. */
export class HostType {
  /** From 1, in the order of registration. */
  readonly number: number;
  readonly name: string;
  readonly hostClass: HostClass;
  readonly parent: HostType | undefined;
  readonly construct: HostCallback;
  readonly methods: Members;
  readonly getters: Members;
  readonly setters: Members;

  constructor(number: number, name: string, hostClass: HostClass, options: TypeOptions, parent: HostType | undefined) {
    this.number = number;
    this.name = name;
    this.hostClass = hostClass;
    this.parent = parent;
    this.construct = constructorOf(name, hostClass, options.construct);
    this.methods = new Map(parent?.methods);
    this.getters = new Map(parent?.getters);
    this.setters = new Map(parent?.setters);

    const listed = new Set<string>();
    for (const list of ["fields", "readonly", "methods"] as const) {
      for (const member of memberNames(`the ${list} of ${name}`, options[list])) {
        if (listed.has(member)) throw new ConversionError(`the members of ${name}`, "each once", `'${member}' twice`);
        listed.add(member);

        for (const inherited of [this.methods, this.getters, this.setters]) inherited.delete(member);
        if (list === "methods") this.#addMethod(member);
        else this.#addField(member, list === "fields");
      }
    }
  }

  isInstance(value: unknown): boolean {
    return Object.prototype.isPrototypeOf.call(this.hostClass.prototype, value as object);
  }

  #addField(member: string, isWritable: boolean): void {
    this.getters.set(member, (self: unknown) => this.#receiver(self, member)[member]);
    if (!isWritable) return;

    this.setters.set(member, (self: unknown, value: unknown) => {
      this.#receiver(self, member)[member] = value;
    });
  }

  /** It is looked up at each call, so a subclass's or the instance's own is the one that runs. */
  #addMethod(member: string): void {
    this.methods.set(member, (self: unknown, ...args: unknown[]) => {
      const method = this.#receiver(self, member)[member];
      if (typeof method !== "function") reject(`the method ${this.name}.${member}`, "a function", method);
      return Reflect.apply(method, self, args);
    });
  }

  #receiver(self: unknown, member: string): Properties {
    return this.isInstance(self)
      ? (self as Properties)
      : reject(`the receiver of ${this.name}.${member}`, this.name, self);
  }
}

export class HostTypes {
  /** Those that have been replaced too, since guests may still have their instances. */
  readonly all: HostType[] = [];
  readonly #byPrototype = new Map<unknown, HostType>();
  readonly #byName = new Map<string, HostType>();

  register(name: string, hostClass: HostClass, options: TypeOptions): HostType {
    expectString("the name of a type", name);
    if (typeof hostClass !== "function" || !hostClass.prototype || COPIED_CLASSES.includes(hostClass)) {
      reject(`the type ${name}`, "a class other than Object, Array and Function", hostClass);
    }
    if (typeof options !== "object" || options === null) reject(`the options of ${name}`, "an object", options);
    for (const key of Object.keys(options)) {
      if (!OPTIONS.includes(key)) reject(`an option of ${name}`, `one of ${OPTIONS.join(", ")}`, key);
    }

    const type = new HostType(this.all.length + 1, name, hostClass, options, this.of(hostClass.prototype));
    this.all.push(type);
    this.#byPrototype.set(hostClass.prototype, type);
    this.#byName.set(name, type);
    return type;
  }

  named(name: string): HostType | undefined {
    return this.#byName.get(name);
  }

  /** The nearest registered class that an object is an instance of. */
  of(object: object): HostType | undefined {
    if (this.all.length === 0) return undefined;

    for (let link = Object.getPrototypeOf(object); link !== null; link = Object.getPrototypeOf(link)) {
      const type = this.#byPrototype.get(link);
      if (type) return type;
    }
    return undefined;
  }

  /** The type whose class is this very function. */
  ofClass(candidate: object): HostType | undefined {
    const type = this.#byPrototype.get((candidate as HostClass).prototype);
    return type?.hostClass === candidate ? type : undefined;
  }

  /** For languages that only declare functions: `Type_new`, `Type_method`, `Type_field` and `Type_set_field`. */
  flatMember(symbol: string): HostCallback | undefined {
    for (const [name, type] of this.#byName) {
      if (!symbol.startsWith(`${name}_`)) continue;

      const member = symbol.slice(name.length + 1);
      const setter = member.startsWith("set_") ? type.setters.get(member.slice("set_".length)) : undefined;
      const found = type.methods.get(member) ?? type.getters.get(member) ?? setter;
      if (found || member === "new") return found ?? type.construct;
    }
    return undefined;
  }
}

function constructorOf(name: string, hostClass: HostClass, construct: TypeOptions["construct"]): HostCallback {
  if (construct === undefined) return (...args) => Reflect.construct(hostClass, args);
  if (typeof construct === "function") return construct;
  if (construct !== false) reject(`the construct of ${name}`, "a function or false", construct);

  return () => {
    throw new RuntimeError(`only the host can make a ${name}`);
  };
}

function memberNames(place: string, names: readonly string[] = []): readonly string[] {
  if (!Array.isArray(names)) reject(place, "an array of names", names);

  for (const name of names) {
    if (FORBIDDEN_MEMBERS.includes(expectString(place, name))) reject(place, "a member that is safe to reach", name);
  }
  return names;
}
