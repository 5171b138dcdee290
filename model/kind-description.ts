import type { Month } from './calendar/month.ts';
import type { Period } from './calendar/period.ts';
import type { Place, RouteSums } from './network/network.ts';
import type { FieldDescription, Fields } from './query/condition.ts';
import type { Identity } from './records/same-rows.ts';
import type { SpareType } from './records/spare-columns.ts';

/** The DuckDB types of the columns that can be copied into the graph. */
export type PropertyType = SpareType | 'DATE' | 'TIMESTAMP' | 'TIMESTAMPTZ' | 'BOOLEAN';

/** The moments that follow from a row's local times and the time zones of its places. */
export interface ZonedTimes {
  columns: Readonly<Record<string, { meaning: string; needs: readonly string[] }>>;
  /**
   * A table expression for some rows of a period, with each moment under its name after a space. It has the minutes since
   * 1970 in `utc`, and in `ahead` those by which the place's clock is ahead of that.
   */
  addTo: (rows: string, places: readonly Place[], period: Period) => string;
}

/** A figure of a whole route, such as its mean delay. */
export interface RouteMeasure extends FieldDescription {
  /** Set when the figure is the mean of this field of the route's edges. */
  meanOf?: string;
  /** Set when few files have what it needs, so that a listing has its column only for a period that does. */
  isOccasional?: boolean;
  /** It is the first of these quotients whose divisor is known and not 0. Without them, it is the sum of its own name. */
  quotients?: readonly (readonly [keyof RouteSums, keyof RouteSums])[];
  read: (sums: RouteSums) => number | null;
}

/** A column that SQL finds beside the single rows. `sql` is told which months have a value in any of some columns. */
export interface DerivedColumn {
  type: string;
  meaning: string;
  sql: (monthsWith: (columns: readonly string[]) => Month[]) => string;
}

/** What a dataset can hold: places, and edges that each travel from one place to another. */
export interface KindDescription<Name extends string> {
  name: Name;
  nodeLabel: string;
  edgeType: string;
  /** The words for one place and one edge, in messages and in the names of stages. */
  node: string;
  edge: string;
  /** Whether a row may lack its origin or destination, so that a period can have rows and no routes. */
  endsAreOptional: boolean;
  /** A length in the unit of the kind's distances, rounded as a ROUTE stores it. */
  distanceFromMetres: (metres: number) => number;
  /** Whether that rounding leaves a whole number. */
  wholeDistances: boolean;
  /** The clean columns with their DuckDB types, but for the AMOUNT_COLUMNS. A release can add more. */
  columns: Readonly<Record<string, string>>;
  /** What each of them holds, and each of the AMOUNT_COLUMNS that the kind has. */
  meanings: Readonly<Record<string, string>>;
  identity: Identity;
  /** The patterns match a header's `lettersOf`. */
  spares: {
    /** The spare columns that the publisher documents, by their types. */
    documented: Partial<Record<SpareType, RegExp>>;
    /** Set if the rows are about people. Only these spare columns are then kept unasked. */
    harmless?: RegExp;
  };
  /** Further tables in SQL, each of which has the single rows with these columns. */
  derivedTables: Readonly<Record<string, Readonly<Record<string, DerivedColumn>>>>;
  zonedTimes?: ZonedTimes;
  /** What `--column` and `--set` can name. */
  readFields: readonly string[];
  /** The clean columns that each edge carries in the graph. */
  edgeProperties: Readonly<Record<string, PropertyType>>;
  /** What `--where` can ask of one edge. The kind's scans must know each field that is not a synonym. */
  edgeFields: Fields;
  /** Names that stand for the first of these fields that a period's files can give. */
  synonyms: Readonly<Record<string, readonly string[]>>;
  /** What a route tells beyond its ends, its count and its distance. */
  routeMeasures: Readonly<Record<string, RouteMeasure>>;
}
