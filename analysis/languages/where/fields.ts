import type { RouteMeasure } from '../../../model/kind-description.ts';
import { type Kind, KIND_NAMES, KINDS } from '../../../model/kinds.ts';
import { COUNT_COLUMN } from '../../../model/network/network.ts';
import {
  END_COUNTRY_FIELDS,
  END_FIELDS,
  END_STATE_FIELDS,
  type Field,
  type FieldDescription,
  type Fields,
} from '../../../model/query/condition.ts';
import { suggest } from '../../../util/suggest.ts';

/** A condition is first checked before the dataset's kind is known, so it may then name the fields of any kind. */
function ofEveryKind<Entry>(tableOf: (kind: Kind) => Readonly<Record<string, Entry>>): Readonly<Record<string, Entry>> {
  return Object.fromEntries(KIND_NAMES.flatMap((kind) => Object.entries(tableOf(KINDS[kind]))));
}

export const EDGE_FIELDS: Fields = ofEveryKind((kind) => kind.edgeFields);

export const ROUTE_MEASURES: Readonly<Record<string, RouteMeasure>> = ofEveryKind((kind) => kind.routeMeasures);

export const ROUTE_FIELDS: Fields = {
  ...END_FIELDS,
  [COUNT_COLUMN]: { type: 'number' },
  distance: { type: 'number' },
  distanceDerived: { type: 'boolean' },
  ...END_STATE_FIELDS,
  ...END_COUNTRY_FIELDS,
  ...ROUTE_MEASURES,
};

export const PLACE_FIELDS: Fields = {
  code: { type: 'place' },
  name: { type: 'text' },
  city: { type: 'text' },
  state: { type: 'text' },
  country: { type: 'text' },
  latitude: { type: 'number' },
  longitude: { type: 'number' },
};

/** GraphFrames' names, and each kind's name for what a route counts. */
const ALIASES = new Map([
  ['id', 'code'],
  ['src', 'origin'],
  ['dst', 'destination'],
  ...KIND_NAMES.map((kind): [string, string] => [kind, COUNT_COLUMN]),
]);

/** A name's field, or the sentences that say why it has none. `isUnknown` means that a dataset could add the name. */
export type FieldLookup = { field: Field; description: FieldDescription } | { problem: string; isUnknown?: boolean };

/** The name may be typed in any case. A dataset's own fields come last, and outrank those of another kind. */
export function findField(fields: Fields, typed: string): FieldLookup {
  const named = (wanted: string | undefined): [string, FieldDescription] | undefined =>
    Object.entries(fields).findLast(([name]) => name.toLowerCase() === wanted);
  const found = named(typed.toLowerCase()) ?? named(ALIASES.get(typed.toLowerCase()));
  if (found) return { field: { name: found[0], type: found[1].type }, description: found[1] };
  const names = Object.keys(fields);
  const listed = names.map((name) => (/^\w+$/.test(name) ? name : `\`${name}\``)).join(', ');
  return {
    isUnknown: true,
    problem: `There is no column ${typed}. ${suggest(typed, names, `The columns are ${listed}.`)}`,
  };
}
