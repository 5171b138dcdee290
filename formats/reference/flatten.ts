import { hasColumn } from '../tables/columns.ts';
import { STATION_FIELDS } from './names.ts';

type Members = Record<string, unknown>;

/** Where GeoJSON, ArcGIS and OpenDataSoft keep a place's own fields. */
const WRAPPERS = ['properties', 'attributes', 'fields'];

/** Deeper objects stay whole, as one cell. */
const MOST_DEPTH = 3;

const isMembers = (value: unknown): value is Members =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** GBFS 3 gives a text once for each language. */
const isTranslated = (value: unknown): value is { text: unknown; language: unknown }[] =>
  Array.isArray(value) &&
  value.length > 0 &&
  value.every((one) => isMembers(one) && 'text' in one && 'language' in one);

/**
 * A JSON record with a key for each nested value, such as `location.lat`. A translated text is in its first language,
 * and each language is also there as in `name.fr`. A GeoJSON geometry stays whole, since its type says how to read it.
 */
export function flatten(record: Members): Members {
  const cells = new Map<string, unknown>();
  const add = (key: string, value: unknown, depth: number): void => {
    if (isTranslated(value)) {
      cells.set(key, value[0]?.text);
      if (value.length > 1) for (const { text, language } of value) cells.set(`${key}.${String(language)}`, text);
    } else if (isMembers(value) && depth < MOST_DEPTH && !('type' in value && 'coordinates' in value)) {
      for (const [inner, one] of Object.entries(value)) add(`${key}.${inner}`, one, depth + 1);
    } else cells.set(key, value);
  };
  const wrapper = WRAPPERS.find((key) => isMembers(record[key])) ?? '';
  const own = isMembers(record[wrapper]) ? record[wrapper] : {};
  // The ID of a GeoJSON feature is often only its number in the file, so it gives way to any code among its properties.
  const givesWay = (key: string): boolean => hasColumn(Object.keys(own), key === 'id' ? STATION_FIELDS.code : [key]);
  for (const [key, value] of Object.entries(record)) {
    if (key !== wrapper) add(wrapper && givesWay(key) ? `outer.${key}` : key, value, 0);
  }
  for (const [key, value] of Object.entries(own)) add(key, value, 1);
  return Object.fromEntries(cells);
}
