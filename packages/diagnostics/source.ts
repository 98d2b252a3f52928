/** A range of a source text, in UTF-16 code units. */
export interface Span {
  start: number;
  end: number;
}

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}

/** A named text. The line table is made on first need, since most sources never report a position. */
export class Source {
  readonly file: string;
  readonly text: string;
  /** Whether it is part of a language itself, so that traces leave out its functions. */
  readonly isHidden: boolean;
  #lineStarts: number[] | undefined;

  constructor(file: string, text: string, isHidden = false) {
    this.file = file;
    this.text = withoutByteOrderMark(text);
    this.isHidden = isHidden;
  }

  position(offset: number): Position {
    const starts = this.#starts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }

  offset({ line, column }: Position): number {
    return this.#starts()[line - 1] + column - 1;
  }

  lineText(line: number): string {
    const starts = this.#starts();
    return this.text.slice(starts[line - 1], starts[line]).replace(/\r?\n$/, "");
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;

    const starts = [0];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) starts.push(at + 1);
    this.#lineStarts = starts;
    return starts;
  }
}
