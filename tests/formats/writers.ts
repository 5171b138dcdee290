import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import loadSevenZip from '7z-wasm';
import { strToU8, zipSync } from 'fflate';
import { pack } from 'tar-stream';
import { sqlText } from '../../util/sql.ts';
import { newFolder, partAt, sql } from './reading.ts';

export const zip = (members, level = 6) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(members).map(([name, bytes]) => [name, typeof bytes === 'string' ? strToU8(bytes) : bytes]),
      ),
      { level },
    ),
  );

/** Each member is a header and, for a file, its content. */
export function tar(members) {
  const archive = pack();
  for (const [header, content = ''] of members) archive.entry({ ...header }, content);
  archive.finalize();
  return buffer(archive);
}

async function bySevenZip(type, content) {
  const { FS, callMain } = await loadSevenZip({ print: () => undefined });
  FS.writeFile('plain', content);
  callMain(['a', `-t${type}`, '-mx1', 'packed.out', 'plain']);
  return Buffer.from(FS.readFile('packed.out'));
}

export const compressed = {
  bzip2: (content) => bySevenZip('bzip2', content),
  xz: (content) => bySevenZip('xz', content),
  // 7-Zip does not write zstd. DuckDB does.
  zstd: async (content) => {
    const path = join(newFolder(), 'packed');
    const hex = Buffer.from(content).toString('hex');
    await sql(`COPY (SELECT unhex('${hex}')) TO ${sqlText(path)} (FORMAT blob, COMPRESSION zstd)`);
    return readFileSync(path);
  },
};

export async function parquet(query) {
  const path = join(newFolder(), 'table.parquet');
  await sql(`COPY (${query}) TO ${sqlText(path)} (FORMAT parquet)`);
  return partAt(path);
}

/** A workbook as Excel writes it: shared strings, no element for an empty cell, and dates as styled numbers. */
export function xlsx(sheets, { date1904 = false } = {}) {
  const strings = [];
  const epoch = date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const letters = (at) => (at >= 26 ? letters(Math.floor(at / 26) - 1) : '') + String.fromCharCode(65 + (at % 26));
  const cell = (value, reference) => {
    if (value === null || value === '') return '';
    if (value instanceof Date) return `<c r="${reference}" s="1"><v>${(value.getTime() - epoch) / 86_400_000}</v></c>`;
    if (typeof value === 'string') return `<c r="${reference}" t="s"><v>${strings.push(value) - 1}</v></c>`;
    return `<c r="${reference}"${typeof value === 'boolean' ? ' t="b"' : ''}><v>${Number(value)}</v></c>`;
  };
  const row = (cells, at) =>
    `<row r="${at + 1}">${cells.map((value, index) => cell(value, letters(index) + (at + 1))).join('')}</row>`;
  const each = (write) => Object.keys(sheets).map(write).join('');
  const files = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/sheet${at}.xml`,
    `<worksheet><sheetData>${rows.map(row).join('')}</sheetData></worksheet>`,
  ]);
  const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return zip({
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr date1904="${date1904}"/><sheets>${each((name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, at) => `<Relationship Id="r${at}" Target="worksheets/sheet${at}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`,
    ...Object.fromEntries(files),
  });
}
