// What the help of `flightgraph reference` lists. It stands apart from the schemas, which help must not have to load.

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
