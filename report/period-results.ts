import { KIND_ANALYSES } from '../analysis/kinds.ts';
import { type ArchiveOutcome, entryNamed } from '../analysis/running/archive.ts';
import { type Kind, KINDS } from '../model/kinds.ts';
import { COUNT_COLUMN, type Network } from '../model/network/network.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import type { Row } from '../model/query/table.ts';
import type { RunInput } from '../model/records/archive.ts';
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

/** What sizes and ranks places and routes. */
export interface Weight {
  /** A route's column, and a place's for all that comes and goes. */
  key: string;
  /** The word for one. */
  word: string;
  /** The name of the result of PageRank by it. */
  pagerank: string;
}

/** How the results are to be shown. */
export interface Showing {
  naming: Naming;
  /** Absent to weigh by the number of flights or trips. */
  weight?: Weight;
  /** Whether a figure's table has all its rows. A report would grow too large by that. */
  listsAll?: boolean;
}

/**
 * The results that were asked of a period, from which the report and the explorer make their figures. A result goes by
 * the name of its file in the archive, such as `delays-carrier`. To read one that was not asked for is an error.
 */
export class PeriodResults<Data extends PeriodData = PeriodData> {
  readonly kind: Kind;
  readonly naming: Naming;
  readonly weight: Weight;
  /** Busiest first, each with the `label` that charts know it by. */
  readonly places: Row[];
  readonly #labels: Map<string, string>;

  constructor(
    readonly data: Data,
    readonly outcomes: readonly ArchiveOutcome[],
    readonly network: Network,
    readonly inputs: readonly RunInput[],
    readonly showing: Showing,
    otherPlaces: readonly Row[] = [],
  ) {
    const { naming, weight } = showing;
    this.kind = KINDS[data.kind];
    this.naming = naming;
    this.weight = weight ?? { key: COUNT_COLUMN, word: this.kind.edge, pagerank: 'pagerank' };
    const { placeListing } = KIND_ANALYSES[data.kind];
    this.places = this.rows(placeListing.name).map((place) => ({ ...place, label: naming.labelOf(place) }));
    this.#labels = new Map(
      [...otherPlaces, ...this.places].map((place) => [textIn(place, 'code'), textIn(place, 'label')]),
    );
  }

  /** The same results, which can also name the places that only another period has. */
  withPlacesOf(other: PeriodResults): PeriodResults<Data> {
    return new PeriodResults(this.data, this.outcomes, this.network, this.inputs, this.showing, other.places);
  }

  /** Whether any of its months has rows that are totals. Nothing is then known of single flights or trips. */
  get holdsTotals(): boolean {
    return this.data.columns.has(COUNT_COLUMN);
  }

  /** The weight of all that comes to a place and leaves it. */
  trafficAt(place: Row): number {
    return this.showing.weight
      ? Number(place[this.weight.key] ?? 0)
      : Number(place.departures) + Number(place.arrivals);
  }

  /** A result that was skipped has no rows. */
  rows(name: string): Row[] {
    const outcome = this.#outcome(name);
    return 'rows' in outcome ? outcome.rows : [];
  }

  /** For a costly result that adds to a figure, and that a quick page does without. */
  rowsIfAsked(name: string): Row[] | null {
    entryNamed(this.data, name);
    return this.outcomes.some((outcome) => outcome.name === name) ? this.rows(name) : null;
  }

  notes(name: string): string[] {
    const outcome = this.#outcome(name);
    return 'notes' in outcome ? outcome.notes : [];
  }

  whySkipped(name: string): string | null {
    const outcome = this.#outcome(name);
    return 'reason' in outcome ? outcome.reason : null;
  }

  #outcome(name: string): ArchiveOutcome {
    const outcome = this.outcomes.find((each) => each.name === name);
    if (!outcome) throw new Error(`The result "${entryNamed(this.data, name).name}" was not asked for.`);
    return outcome;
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

  /** The omission of a figure whose result has no row to show: why it was skipped, or else `reason`. */
  without(title: string, name: string, reason: string): Omission {
    return { title, reason: this.whySkipped(name) ?? reason };
  }
}
