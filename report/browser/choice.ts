/** The place that the reader has chosen. Every map follows it. */
export class Choice {
  code: string | null = null;
  readonly #followers: (() => void)[] = [];

  choose(code: string | null): void {
    this.code = code;
    for (const follow of this.#followers) follow();
  }

  onChange(follow: () => void): void {
    this.#followers.push(follow);
  }
}
