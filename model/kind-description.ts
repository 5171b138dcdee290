import type { Month } from './calendar/month.ts';
import type { RouteSums } from './network/network.ts';
import type { FieldDescription, Fields } from './query/condition.ts';
import type { Identity } from './records/same-rows.ts';
import type { SpareType } from './records/spare-columns.ts';

/** The DuckDB types of the clean columns that can be copied into the graph. */
type PropertyType = 'DATE' | 'TIMESTAMP' | 'VARCHAR' | 'INTEGER' | 'BOOLEAN';

/** A figure of a whole route, such as its mean delay. */
export interface RouteMeasure extends FieldDescription {
  /** Set when the figure is the mean of this field of the route's edges. */
  meanOf?: string;
  /** Set when few files have what it needs, so that a listing has its column only for a period that does. */
  isOccasional?: boolean;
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
