import { programSuite } from "./programs.ts";

/** The path of a native Wren, to race against. */
const PEER = process.env.WREN;

export const wren = programSuite("wren", () => (PEER ? [{ name: "native Wren", executable: PEER }] : []));
