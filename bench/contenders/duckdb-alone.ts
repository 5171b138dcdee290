// DuckDB answers a statement from a CSV file by itself, and prints the number of rows. It cleans and checks nothing.
import { tmpdir } from 'node:os';
import { withDatabase } from '../../duckdb/database.ts';

const [statement = ''] = process.argv.slice(2);
console.log((await withDatabase(tmpdir(), (database) => database.all(statement), { memoryLimit: '2GB' })).length);
