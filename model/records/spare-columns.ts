// A **spare** column is one of a file's that holds none of the stored fields. It is kept under its header, for SQL and `--where`.
import { describeMonths, type Month } from '../calendar/month.ts';
import type { Kind } from '../kinds.ts';
import type { FieldDescription, Fields } from '../query/condition.ts';
import type { TableReport } from './reading.ts';

/** Each type holds all values of those before it. */
export const SPARE_TYPES = ['INTEGER', 'BIGINT', 'DOUBLE', 'VARCHAR'] as const;
export type SpareType = (typeof SPARE_TYPES)[number];

export interface SpareColumn {
  name: string;
  type: SpareType;
  /** Set if the name is another than the header. */
  header?: string;
}

/** A spare column over the months of a period. */
export interface PeriodSpare extends SpareColumn {
  /** The months whose files have no such column. */
  absentIn: Month[];
  /** Set if it is a number in some months: the others, which make it text. */
  textIn?: Month[];
  /** The months that an earlier release read without it, and whose files are still there to be read again. */
  unreadIn: Month[];
  /** The same, where the files are gone. */
  lostIn: Month[];
}

/**
 * A spare column's name in a clean file, where it can meet no column of a later release. A column of numbers that the kind
 * does not document is stored as text, so that it loses nothing when another month makes it text.
 */
export const storedSpare = (name: string): string => `spare ${name}`;

/** DuckDB tells names apart as this does. */
export const foldedName = (name: string): string => name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

const LONGEST_NAME = 200;

/** Names for a table's spare columns. A header that is taken gets `_2` or the next free number, and an empty one is `unnamed`. */
export function spareNames(headers: readonly string[], reserved: readonly string[]): string[] {
  const wanted = headers.map(
    (header) =>
      header
        .normalize()
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .slice(0, LONGEST_NAME)
        .replace(/\p{Cs}/gu, '')
        .trim() || 'unnamed',
  );
  const [taken, ofOthers] = [new Set(reserved.map(foldedName)), new Set(wanted.map(foldedName))];
  return wanted.map((header) => {
    let name = header;
    const isFree = (): boolean => !taken.has(foldedName(name)) && (name === header || !ofOthers.has(foldedName(name)));
    for (let number = 2; !isFree(); number++) name = `${header}_${number}`;
    taken.add(foldedName(name));
    return name;
  });
}

/** The columns of several tables or months, each once, under its first spelling and with the type that holds all its values. */
export function joinSpares(lists: readonly (readonly SpareColumn[])[]): SpareColumn[] {
  const joined = new Map<string, SpareColumn>();
  for (const column of lists.flat()) {
    const first = joined.get(foldedName(column.name)) ?? column;
    const isWider = SPARE_TYPES.indexOf(column.type) > SPARE_TYPES.indexOf(first.type);
    joined.set(foldedName(column.name), isWider ? { ...first, type: column.type } : first);
  }
  return [...joined.values()];
}

/** The headers that an earlier release passed over in these tables, and that would be kept now. Null if it did not note them. */
export function passedOver(kind: Kind, tables: readonly TableReport[]): string[] | null {
  const read = tables.filter(({ accepted, columns }) => accepted > 0 && !columns?.withheld);
  if (read.some(({ columns }) => !columns)) return null;
  return read
    .flatMap(({ columns: { used = [], unused = [], usualSpares = [] } = {} }) => [
      ...used.flatMap(({ field, column, by }) =>
        by === 'name' && ['year', 'month', 'day', 'weekday'].includes(field) ? [column] : [],
      ),
      ...unused,
      ...usualSpares,
    ])
    .filter((header) => kind.spares.harmless?.test(lettersOf(header)) ?? true);
}

/** A name without its case, spaces and punctuation. */
export const lettersOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export function documentedType({ spares }: Kind, name: string): SpareType | undefined {
  return SPARE_TYPES.find((type) => spares.documented[type]?.test(lettersOf(name.replace(/_\d+$/, ''))));
}

export interface MonthSpares {
  month: Month;
  kept: readonly SpareColumn[];
  /** The names that it would have if it were read again. Null stands for any. */
  unread: readonly string[] | null;
  isLost: boolean;
}

export function sparesOfPeriod(kind: Kind, months: readonly MonthSpares[]): PeriodSpare[] {
  const known = months.map(({ kept, unread, ...month }) => ({
    ...month,
    types: new Map(kept.map(({ name, type }) => [foldedName(name), type])),
    unread: unread && new Set(unread.map(foldedName)),
  }));
  const kept = joinSpares(months.map((month) => month.kept));
  const keptNames = new Set(kept.map(({ name }) => foldedName(name)));
  const unkept = months
    .flatMap(({ unread }) => unread ?? [])
    .filter((name) => !keptNames.has(foldedName(name)))
    .map((name): SpareColumn => ({ name, type: documentedType(kind, name) ?? 'DOUBLE' }));
  return joinSpares([kept, unkept]).map((column) => {
    const name = foldedName(column.name);
    const those = (test: (month: (typeof known)[number]) => boolean): Month[] =>
      known.filter(test).map(({ month }) => month);
    const lacks = ({ unread }: (typeof known)[number]): boolean => unread?.has(name) ?? true;
    const isMixed =
      column.type === 'VARCHAR' && known.some(({ types }) => (types.get(name) ?? 'VARCHAR') !== 'VARCHAR');
    return {
      ...column,
      absentIn: those((month) => !month.types.has(name) && !lacks(month)),
      ...(isMixed && { textIn: those(({ types }) => types.get(name) === 'VARCHAR') }),
      unreadIn: those((month) => lacks(month) && !month.isLost),
      lostIn: those((month) => lacks(month) && month.isLost),
    };
  });
}

export function unreadProblem({ name, unreadIn }: PeriodSpare): string {
  return `An earlier release loaded ${describeMonths(unreadIn)} without ${name}. Run \`flightgraph upgrade\` to read those files again, or leave those months out of --period.`;
}

export function whyText({ name, textIn }: PeriodSpare): string | undefined {
  return textIn && `${name} is text, because it is not a number throughout ${describeMonths(textIn)}.`;
}

/** Where a column is null for want of a file that has it. */
export function nullNotes({ name, absentIn, lostIn }: PeriodSpare): string[] {
  return [
    ...(absentIn.length > 0 ? [`The files of ${describeMonths(absentIn)} have no ${name}, so it is null there.`] : []),
    ...(lostIn.length > 0
      ? [
          `An earlier release loaded ${describeMonths(lostIn)} without ${name}, and those files are no longer in raw/, so it is null there.`,
        ]
      : []),
  ];
}

/** The spare columns as fields of `--where`, where a built-in field keeps its name. */
export function spareFields(kind: Kind, spares: readonly PeriodSpare[]): Fields {
  const builtIn = new Set([...Object.keys({ ...kind.edgeFields, ...kind.routeMeasures })].map(foldedName));
  const describe = (spare: PeriodSpare): FieldDescription => ({
    type: spare.type === 'VARCHAR' ? 'text' : 'number',
    remark: whyText(spare),
    refusal: spare.unreadIn.length > 0 ? unreadProblem(spare) : undefined,
    notes: nullNotes(spare),
  });
  return Object.fromEntries(
    spares
      .filter(({ name }) => !builtIn.has(foldedName(name)) && !(name in Object.prototype))
      .map((spare) => [spare.name, describe(spare)]),
  );
}
