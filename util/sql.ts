/** Each thread holds buffers of its own, and on a large machine they alone would pass the memory limit. */
const MOST_THREADS = 4;

/** A month's rows about fill this, so work on more of them spills, and takes little more memory than a month. */
const MEMORY_LIMIT = '256MB';

/** DuckDB's settings wherever it runs: it fetches nothing, and spills to disk rather than grow with its input. */
export function duckdbSettings(spillFolder: string, cores: number, memoryLimit = MEMORY_LIMIT): Record<string, string> {
  return {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    memory_limit: memoryLimit,
    threads: String(Math.min(cores, MOST_THREADS)),
    temp_directory: spillFolder,
  };
}

/** A string literal, for the few places where DuckDB takes no parameter. */
export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A literal that names exactly one file to read. DuckDB would take `*`, `?` and `[` in a path for a pattern. */
export function sqlFile(path: string): string {
  return sqlText(path.replace(/[*?[]/g, '[$&]'));
}
