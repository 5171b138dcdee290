import type { KindName } from '../model/kinds.ts';
import type { Place } from '../model/network/network.ts';
import type { ImportedReference } from '../model/network/reference.ts';
import type { DescribePlace } from './kind-format.ts';
import { KIND_FORMATS } from './kinds.ts';

/** What is known of a place by its code. `places` is what delivered files said of theirs, the oldest first. */
export function describerOf(
  kind: KindName,
  imported: ImportedReference,
  places: readonly Place[],
): Promise<DescribePlace> {
  return KIND_FORMATS[kind].describer(imported, places);
}
