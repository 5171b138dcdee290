import type { RunManifest } from '../model/records/archive.ts';
import type { Kind } from '../model/kinds.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import type { Row } from '../model/query/table.ts';
import { listed } from './page/format.ts';
import type { Omission } from './page/page.ts';
import { textIn } from './page/table.ts';

export interface ReportInput {
  data: PeriodData;
  manifest: RunManifest;
  /** The run's archived results by name. One that was skipped is absent. */
  results: ReadonlyMap<string, Row[]>;
}

/** What a reader calls the clean columns that a figure can lack. */
const COLUMN_WORDS: Record<string, string> = {
  date: 'dates',
  carrier: 'carriers',
  tail: 'tail numbers',
  scheduledDeparture: 'scheduled departure times',
  scheduledArrival: 'scheduled arrival times',
  departureDelay: 'departure delays',
  arrivalDelay: 'arrival delays',
  start: 'starting times',
  seconds: 'durations',
  bike: 'bike numbers',
  origin: 'stations',
};

/** One run, as the sections of its report read it. */
export class Source {
  readonly data: PeriodData;
  readonly manifest: RunManifest;
  readonly #results: ReportInput['results'];
  readonly #labels: Map<string, string>;

  /** `places` are the airports or stations, busiest first, each with the `label` that charts know it by. */
  constructor(
    input: ReportInput,
    readonly kind: Kind,
    readonly places: Row[],
  ) {
    this.data = input.data;
    this.manifest = input.manifest;
    this.#results = input.results;
    this.#labels = new Map(places.map((place) => [textIn(place, 'code'), textIn(place, 'label')]));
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

  /** For sentences. Cities can have several airports, and an airport's code is well known; a station's is not. */
  mention(code: string): string {
    const label = this.label(code);
    return this.kind.name === 'flights' && label !== code ? `${label} (${code})` : label;
  }

  /** The omission of a figure that needs columns which the files lack, or null when they have them all. */
  lacking(title: string, columns: readonly string[]): Omission | null {
    const words = columns.filter((name) => !this.data.columns.has(name)).map((name) => COLUMN_WORDS[name] ?? name);
    return words.length > 0 ? { title, reason: `The files have no ${listed(words, 'or')}.` } : null;
  }

  /** The omission of a figure whose result has no row to show: why the run skipped it, or else `reason`. */
  without(title: string, name: string, reason: string): Omission {
    return { title, reason: this.manifest.skipped.find((entry) => entry.name === name)?.reason ?? reason };
  }
}
