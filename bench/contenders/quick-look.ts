// A program that puts the eight questions to a file through the client, and prints the answers.
import { Flightgraph } from '../../client/index.ts';
import { answersTo, EIGHT } from '../questions.ts';

const [file] = process.argv.slice(2);
const client = new Flightgraph();
console.log(JSON.stringify(await answersTo(EIGHT, (name, given) => client.query(name, { ...given, file }))));
