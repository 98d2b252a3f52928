/**
 * Lays out a function's `Linkage`:
 *
 *     header | constants | sites | the bytes that pending values and notes point to
 */
import type { Data, Relocation } from "../../ir.ts";
import { Layout, Pending, VALUE_SIZE } from "../layout.ts";
import { ANCHOR } from "./symbols.ts";

interface Constant {
  pending: number;
  /** One character for each byte. */
  text: string;
}

interface SiteEntry {
  hook: string;
  key: string | null;
  note: string | undefined;
}

export class Linkage {
  readonly symbol: string;
  readonly #constants: Constant[] = [];
  /** By `Pending`, the offset of each constant. */
  readonly #offsets: Map<string, number>[] = [];
  readonly #sites: SiteEntry[] = [];

  constructor(symbol: string) {
    this.symbol = symbol;
  }

  /** It moves as constants are added. */
  get sitesOffset(): number {
    return Layout.Linkage.constants + this.#constants.length * VALUE_SIZE;
  }

  /** This and the next two give the offset of a constant. */
  string(bytes: string): number {
    return this.#constant(Pending.string, bytes);
  }

  moduleCell(name: string): number {
    return this.#constant(Pending.variable, toUtf8(name));
  }

  integer(value: bigint): number {
    const bytes = new DataView(new ArrayBuffer(VALUE_SIZE));
    bytes.setBigInt64(0, value, true);
    return this.#constant(Pending.integer, String.fromCharCode(...new Uint8Array(bytes.buffer)));
  }

  /** Gives the site's distance from `sitesOffset`. */
  addSite(hook: string, key: string | null, note: string | undefined): number {
    return (this.#sites.push({ hook, key, note }) - 1) * Layout.Site.size;
  }

  finish(): Data {
    const { symbol } = this;
    const texts = new Texts(this.sitesOffset + this.#sites.length * Layout.Site.size);
    const relocations: Relocation[] = [{ at: Layout.Linkage.anchor, kind: "data", symbol: ANCHOR, offset: 0 }];
    /** Offsets and values in turn. */
    const words = [Layout.Linkage.constantCount, this.#constants.length, Layout.Linkage.siteCount, this.#sites.length];

    const point = (at: number, offset: number): void => {
      relocations.push({ at, kind: "data", symbol, offset });
    };
    const setPending = (at: number, pending: number, text: string): void => {
      point(at, texts.place(text, pending === Pending.integer ? VALUE_SIZE : 1));
      words.push(at + 4, text.length * 4 + pending);
    };

    this.#constants.forEach(({ pending, text }, index) => {
      setPending(Layout.Linkage.constants + index * VALUE_SIZE, pending, text);
    });
    this.#sites.forEach(({ hook, key, note }, index) => {
      const site = this.sitesOffset + index * Layout.Site.size;
      point(site + Layout.Site.first, site);
      relocations.push({ at: site + Layout.Site.handler, kind: "function", symbol: hook, offset: 0 });
      if (note !== undefined) point(site + Layout.Site.note, texts.place(`${toBytes(note)}\0`, 1));
      if (key !== null) setPending(site + Layout.Site.key, Pending.string, toBytes(key));
    });

    const bytes = texts.toBytes();
    const view = new DataView(bytes.buffer);
    for (let at = 0; at < words.length; at += 2) view.setUint32(words[at], words[at + 1], true);
    return { symbol, size: bytes.length, alignment: VALUE_SIZE, isMutable: true, bytes, relocations };
  }

  #constant(pending: number, text: string): number {
    this.#offsets[pending] ??= new Map();
    let offset = this.#offsets[pending].get(text);
    if (offset === undefined) {
      offset = this.sitesOffset;
      this.#offsets[pending].set(text, offset);
      this.#constants.push({ pending, text });
    }
    return offset;
  }
}

/** The end of a linkage, where equal texts share their bytes. */
class Texts {
  readonly #offsets = new Map<string, number>();
  readonly #placed: { text: string; offset: number }[] = [];
  #end: number;

  constructor(start: number) {
    this.#end = start;
  }

  place(text: string, alignment: number): number {
    let offset = this.#offsets.get(text);
    if (offset === undefined || offset % alignment !== 0) {
      offset = Math.ceil(this.#end / alignment) * alignment;
      this.#end = offset + text.length;
      this.#offsets.set(text, offset);
      this.#placed.push({ text, offset });
    }
    return offset;
  }

  /** With zeros before `start`. */
  toBytes(): Uint8Array {
    const bytes = new Uint8Array(this.#end);
    for (const { text, offset } of this.#placed) {
      for (let at = 0; at < text.length; at++) bytes[offset + at] = text.charCodeAt(at);
    }
    return bytes;
  }
}

/** A key or a note may come from a string literal, and is then bytes already. */
function toBytes(text: string): string {
  return /[\u0100-\uffff]/.test(text) ? toUtf8(text) : text;
}

function toUtf8(text: string): string {
  if (!/[\u0080-\uffff]/.test(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}
