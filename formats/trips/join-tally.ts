import { describeMonths, type Month } from '../../model/calendar/month.ts';
import type { Place } from '../../model/network/network.ts';
import type { ListMatch, StationList } from '../../model/network/reference.ts';
import { counted, formatCount, listSome, shellWord } from '../../util/words.ts';
import type { JoinChoice, JoinReason } from './join-column.ts';
import { FAR_METRES } from './station-match.ts';

const REASONS: Record<JoinReason, string> = {
  places: "it fits the trips' own names or positions",
  zeros: "it has the trips' leading zeros",
  count: 'it matches more',
  names: "it is the number in the stations' names",
};

const flagFor = (column: string): string => `--column code=${shellWord(column)}`;

/** Adds up the months for which a list was joined in the same way, and says how that went. */
export class JoinTally {
  private readonly months: Month[] = [];
  private readonly codes = new Set<string>();
  /** The trips' codes that each column has, whether it was chosen or not. */
  private readonly found = new Map<string, Set<string>>();
  private reason: JoinReason | undefined;
  private far = 0;

  constructor(
    private readonly list: StationList,
    private readonly choice: JoinChoice,
  ) {}

  add(month: Month, places: readonly Place[], choice: JoinChoice): this {
    this.months.push(month);
    for (const { code } of places) this.codes.add(code);
    const rivals = choice.verdict === 'joined' ? choice.rivals : [];
    for (const { column, found } of [...choice.columns, ...rivals]) {
      this.found.set(column, new Set([...(this.found.get(column) ?? []), ...found.keys()]));
    }
    if (choice.verdict === 'joined' && rivals.length > 0) this.reason ??= choice.reason;
    this.far = Math.max(this.far, ...choice.columns.map(({ far }) => far));
    return this;
  }

  result(): ListMatch {
    const { verdict } = this.choice;
    const columns = verdict === 'joined' ? this.choice.columns.map(({ column }) => column) : [];
    const missing = [...this.codes].filter((code) => !columns.some((column) => this.found.get(column)?.has(code)));
    return {
      file: this.list.file,
      months: this.months,
      verdict,
      columns,
      places: this.codes.size,
      matched: this.codes.size - missing.length,
      message: `${this.list.file}: ${this.sentences(columns, missing).join(' ')}`,
    };
  }

  private sentences(columns: string[], missing: string[]): string[] {
    const stations = `the ${counted(this.codes.size, 'station')} in the trips of ${describeMonths(this.months)}`;
    const others = [...this.found].filter(([column]) => !columns.includes(column));
    const counts = others.map(([column, { size }]) => `${column} matches ${formatCount(size)}`).join(' and ');
    const again = `import the list again with ${others.map(([column]) => flagFor(column)).join(' or ')}`;
    switch (this.choice.verdict) {
      case 'unmatched':
        return [
          `it has none of ${stations}, whose codes are such as ${missing.slice(0, 3).join(', ')}.`,
          `If a column has those codes, import the list again with ${flagFor('HEADER')}.`,
        ];
      case 'ambiguous':
        return [
          `it was not used for ${stations}: ${counts}, but they give different stations.`,
          `To say which is meant, ${again}.`,
        ];
      case 'contradicted':
        return [
          `it was not used for ${stations}: ${counts}, but the trips put most of those over ${FAR_METRES} m from where the list does.`,
          `To use it all the same, ${again}.`,
        ];
      case 'joined':
        return [
          `joined on ${columns.join(' and ')}, it has ${formatCount(this.codes.size - missing.length)} of ${stations}.`,
          missing.length > 0 && `It lacks ${listSome(missing)}.`,
          this.reason &&
            `The column was chosen because ${REASONS[this.reason]}, though ${counts}. If that is wrong, ${again}.`,
          this.far > 0 && `It moves ${counted(this.far, 'station')} over ${FAR_METRES} m from the trips' own position.`,
        ].filter((sentence) => typeof sentence === 'string');
    }
  }
}
