import type { ExportedNetwork } from '../../model/network/exported.ts';
import type { ExportFormat } from '../../model/workflow/choices.ts';
import { geojsonLines, geojsonNotes } from './geojson.ts';
import { gexfLines } from './gexf.ts';
import { graphmlLines } from './graphml.ts';
import { xmlNotes } from './xml.ts';

type TextFormat = Exclude<ExportFormat, 'parquet'>;

const WRITERS = {
  gexf: { lines: gexfLines, notes: xmlNotes },
  graphml: { lines: graphmlLines, notes: xmlNotes },
  geojson: { lines: geojsonLines, notes: geojsonNotes },
} satisfies Record<TextFormat, unknown>;

const CHUNK_LENGTH = 2 ** 18;

/** A file's text, made piece by piece as it is written, and what the format could not hold. */
export function networkText(
  network: ExportedNetwork,
  format: TextFormat,
): { chunks: Iterable<string>; notes: string[] } {
  const { lines, notes } = WRITERS[format];
  return { chunks: inChunks(lines(network)), notes: notes(network) };
}

function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
