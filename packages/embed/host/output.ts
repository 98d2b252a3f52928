/** A function takes text, and a stream gets the exact bytes. */
export type Output = ((text: string) => void) | { write(bytes: Uint8Array): unknown };

/** The bytes are lent for the call. `false` means that the reader has gone. */
export type Sink = (bytes: Uint8Array) => boolean;

export function sinkFor(output: Output): Sink {
  if (typeof output !== "function") {
    return (bytes) => {
      output.write(bytes.slice());
      return true;
    };
  }

  // One decoder for all writes, since a character may be split between two.
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return (bytes) => {
    const text = decoder.decode(bytes, { stream: true });
    if (text !== "") output(text);
    return true;
  };
}
