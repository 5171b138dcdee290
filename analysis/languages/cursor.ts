import { UsageError } from '../../model/errors.ts';
import { formatCount } from '../../util/words.ts';

const CONTEXT_CHARACTERS = 40;

/** A mistake at one place of a condition or a pattern. */
export class TextError extends UsageError {
  constructor(
    readonly subject: string,
    readonly offset: number,
    readonly problem: string,
    excerpt: string,
    /** Set when the mistake is the name of a field, which a dataset could add. */
    readonly isUnknownField: boolean,
  ) {
    super(`${subject}, character ${offset + 1}: ${problem}\n${excerpt}`);
  }
}

/** A position in the text of `--where` or of a pattern, which moves on as tokens are taken. */
export class Cursor {
  readonly #subject: string;
  readonly #text: string;
  #offset = 0;

  constructor(subject: string, text: string, longest: number) {
    if (text.length > longest) {
      throw new UsageError(
        `${subject} has ${formatCount(text.length)} characters, and the limit is ${formatCount(longest)}. Shorten it.`,
      );
    }
    this.#subject = subject;
    this.#text = text;
  }

  /** Where the next token starts. */
  get offset(): number {
    while (/\s/.test(this.#text.charAt(this.#offset))) this.#offset++;
    return this.#offset;
  }

  get atEnd(): boolean {
    return this.offset === this.#text.length;
  }

  /** Takes the next token if it is this text, or matches this sticky expression. */
  take(token: string | RegExp): string | undefined {
    const start = this.offset;
    let found: string | undefined;
    if (typeof token === 'string') found = this.#text.startsWith(token, start) ? token : undefined;
    else {
      token.lastIndex = start;
      found = token.exec(this.#text)?.[0];
    }
    this.#offset += found?.length ?? 0;
    return found;
  }

  expect(token: string | RegExp, wanted: string): string {
    const found = this.take(token);
    if (found === undefined) throw this.error(`Expected ${wanted}${this.atEnd ? ', but the text ends' : ''}.`);
    return found;
  }

  /** An error that shows the text with a mark under the offset. */
  error(problem: string, offset = this.offset, isUnknownField = false): UsageError {
    const start = Math.max(0, offset - CONTEXT_CHARACTERS);
    const end = offset + CONTEXT_CHARACTERS;
    const before = (start > 0 ? '…' : '') + this.#text.slice(start, offset);
    const line = before + this.#text.slice(offset, end) + (end < this.#text.length ? '…' : '');
    const excerpt = `  ${line.replace(/\p{Cc}/gu, ' ')}\n  ${' '.repeat(before.length)}^`;
    return new TextError(this.#subject, offset, problem, excerpt, isUnknownField);
  }
}
