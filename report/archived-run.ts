import { KIND_ANALYSES } from '../analysis/kinds.ts';
import { type Kind, KINDS } from '../model/kinds.ts';
import { COUNT_COLUMN } from '../model/network/network.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import type { Row } from '../model/query/table.ts';
import type { RunManifest } from '../model/records/archive.ts';
import { listed } from './page/format.ts';
import type { Omission } from './page/page.ts';
import { textIn } from './page/table.ts';

/** How the shared sections name a kind's places and columns. */
export interface Naming {
  /** What charts call a place, from its row in the kind's list of places. */
  labelOf: (place: Row) => string;
  /** Whether a label is the place's own name. If not, as when it is a city, the map's table has the name too. */
  labelsAreNames: boolean;
  /** Long labels stand above their bars, where fewer bars fit. */
  labelsAreLong: boolean;
  /** Codes that readers know are shown beside labels, and in their place where room is short. */
  codesAreWellKnown: boolean;
  /** What a reader calls the clean columns that a figure can lack. */
  columnWords: Readonly<Record<string, string>>;
}

/** A report that is made straight from files has no run in the archive. */
type RunFacts = Omit<RunManifest, 'format' | 'times' | 'run'> & { run: string | null };

export interface ReportInput<Data extends PeriodData = PeriodData> {
  data: Data;
  manifest: RunFacts;
  /** The run's archived results by name. One that was skipped is absent. */
  results: ReadonlyMap<string, Row[]>;
}

/** One run, as the sections of its report read it. */
export class ArchivedRun {
  readonly data: PeriodData;
  readonly manifest: RunFacts;
  readonly kind: Kind;
  /** Busiest first, each with the `label` that charts know it by. */
  readonly places: Row[];
  readonly #results: ReportInput['results'];
  readonly #labels: Map<string, string>;

  constructor(
    input: ReportInput,
    readonly naming: Naming,
  ) {
    this.data = input.data;
    this.manifest = input.manifest;
    this.kind = KINDS[input.data.kind];
    this.#results = input.results;
    const { placeListing } = KIND_ANALYSES[input.data.kind];
    this.places = this.rows(placeListing.name).map((place) => ({ ...place, label: naming.labelOf(place) }));
    this.#labels = new Map(this.places.map((place) => [textIn(place, 'code'), textIn(place, 'label')]));
  }

  /** Whether any of its months has rows that are totals. Nothing is then known of single flights or trips. */
  get holdsTotals(): boolean {
    return this.data.columns.has(COUNT_COLUMN);
  }

  rows(name: string): Row[] {
    return this.#results.get(name) ?? [];
  }

  notes(name: string): string[] {
    return this.manifest.results.find((result) => result.name === name)?.notes ?? [];
  }

  label(code: string): string {
    return this.#labels.get(code) ?? code;
  }

  /** The column that names a place where a chart has room for only a word. */
  get shortLabelKey(): 'code' | 'label' {
    return this.naming.codesAreWellKnown ? 'code' : 'label';
  }

  /** A place as a sentence names it. */
  mention(code: string): string {
    const label = this.label(code);
    return this.naming.codesAreWellKnown && label !== code ? `${label} (${code})` : label;
  }

  /** The omission of a figure that needs columns which the files lack, or null when they have them all. */
  lacking(title: string, columns: readonly string[]): Omission | null {
    const words = columns
      .filter((name) => !this.data.columns.has(name))
      .map((name) => this.naming.columnWords[name] ?? name);
    return words.length > 0 ? { title, reason: `The files have no ${listed(words, 'or')}.` } : null;
  }

  /** The omission of a figure whose result has no row to show: why the run skipped it, or else `reason`. */
  without(title: string, name: string, reason: string): Omission {
    return { title, reason: this.manifest.skipped.find((entry) => entry.name === name)?.reason ?? reason };
  }
}
