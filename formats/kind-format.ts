import type { Month } from '../model/calendar/month.ts';
import type { Place } from '../model/network/network.ts';
import type { ImportedReference, ListMatch } from '../model/network/reference.ts';
import type { MonthManifest } from '../model/records/delivery.ts';
import type { ListFormat } from './reference/list.ts';
import type { RowKind } from './rows/row-kind.ts';

/** All that a kind supplies to have its files read. `imported` is always the dataset's reference lists. */
export interface KindFormat {
  /** How its files are recognised, and how their rows become clean ones. */
  rows: (imported: ImportedReference) => Promise<RowKind>;
  /** The reference lists that describe what its rows name. */
  lists: ListFormat[];
  /** Whether a header shows the kind's own rows, which must not be taken for a reference list. */
  rulesOutList: (header: string[]) => boolean;
  /** Lays the lists over what the kind's files said of their places, where that takes a choice of column. */
  joinLists: (imported: ImportedReference, months: MonthPlaces) => Promise<JoinedPlaces>;
  /** `places` is what `joinLists` gave and what was known before, the oldest first. */
  describer: (imported: ImportedReference, places: readonly Place[]) => Promise<DescribePlace>;
  /** Null if `added`, the newest import, cannot change how any of its files reads. */
  staleTest: (imported: ImportedReference, added: ImportedReference) => Promise<StaleTest | null>;
}

export interface PlacesOfMonth {
  month: Month;
  places: readonly Place[];
}

/** The oldest month first. */
export type MonthPlaces = Iterable<PlacesOfMonth> | AsyncIterable<PlacesOfMonth>;

export interface JoinedPlaces {
  places: Place[];
  matches: ListMatch[];
}

/** A place that nothing describes has its code and nothing else. */
export type DescribePlace = (code: string) => Place;

export interface StoredMonth {
  manifest: Pick<MonthManifest, 'referenceVersion' | 'report'>;
  /** Each place ID in the month's clean rows, with the code that it was given. It scans the Parquet file. */
  codesById: () => Promise<[id: number, code: string][]>;
}

/** Whether a month's files would now read as other rows than the stored ones. */
export type StaleTest = (month: StoredMonth) => Promise<boolean>;
