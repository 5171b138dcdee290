// The choices that a command's help lists. They stand apart from the schemas, which help must not have to load.

export const ONLY_CHOICES = ['missing', 'failed', 'all'] as const;
export type Only = (typeof ONLY_CHOICES)[number];

export const SCHEDULED_PERIODS = ['month', 'twelve-months', 'year'] as const;
export type ScheduledPeriod = (typeof SCHEDULED_PERIODS)[number];

export const EXPORT_FORMATS = ['gexf', 'graphml', 'geojson', 'parquet'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** A file that holds several lists goes by the first of these. */
export const LIST_NAMES = ['airports', 'stations', 'carriers'] as const;
export type ListName = (typeof LIST_NAMES)[number];

/** The fields whose column a user can name. `latlon` and `lonlat` hold both coordinates, in that order. */
export const LIST_FIELDS = [
  'code',
  'name',
  'latitude',
  'longitude',
  'latlon',
  'lonlat',
  'city',
  'state',
  'id',
] as const;

/** What a dataset can have the webhook told of. */
export const LOAD_EVENTS = ['loaded', 'removed', 'archived'] as const;
