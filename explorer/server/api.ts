// The public API, and its description in OpenAPI.
import { Hono } from 'hono';
import * as z from 'zod';
import { BUILT_IN } from '../../analysis/catalog.ts';
import { listDatasets } from '../../client/datasets.ts';
import { status } from '../../client/status.ts';
import { VERSION } from '../../infra/package.ts';
import { KIND_NAMES } from '../../model/kinds.ts';
import type { DatasetRow } from '../../model/ledger/listings.ts';
import { STATES, type StatusRow } from '../../model/ledger/status.ts';
import { type Analysis, declaredColumns, type Parameter } from '../../model/query/analysis.ts';
import { jsonTypeOf, type ResultColumns } from '../../model/query/columns.ts';
import { countSchema, kindSchema } from '../../model/schema.ts';
import { at } from '../../util/at.ts';
import { commonSchema } from '../question.ts';
import type { Backend } from './backend.ts';
import { IN_THE_API, reworded } from '../wording.ts';

/** Proxies refuse a reply whose headers pass 4 KB. */
const LONGEST_NOTES = 2500;

export function publicApi(backend: Backend): Hono {
  return new Hono()
    .get('/openapi.json', (context) => context.json(openApiDocument()))
    .get('/datasets', async (context) => {
      const session = backend.sessionOf(context);
      return context.json(await listDatasets(session), 200, notesHeader(session.notes));
    })
    .get('/datasets/:dataset/status', async (context) => {
      const session = backend.sessionOf(context);
      return context.json(await status(session), 200, notesHeader(session.notes));
    })
    .get('/datasets/:dataset/query/:name', async (context) => {
      const question = await backend.questionIn(context);
      const { body, notes } = await backend.reply(context, () => ({
        type: 'rows',
        question,
        mostRows: backend.limits.mostRows,
      }));
      const type = question.format === 'csv' ? 'text/csv; charset=utf-8' : 'application/json';
      return context.body(body, 200, { 'Content-Type': type, ...notesHeader(notes) });
    });
}

/** What the command writes to standard error, as a JSON list in ASCII. */
function notesHeader(said: string[]): Record<string, string> {
  const notes = said.map((note) => reworded(note, IN_THE_API));
  const textOf = (list: string[]): string =>
    JSON.stringify(list).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const fitting = notes.filter((_, at) => textOf(notes.slice(0, at + 1)).length <= LONGEST_NOTES);
  if (fitting.length < notes.length) fitting.push('More notes do not fit here. The command gives them all.');
  return notes.length > 0 ? { [NOTES_HEADER]: textOf(fitting) } : {};
}

const NOTES_HEADER = 'Flightgraph-Notes';

const text = z.string().nullable();

const SCHEMAS = {
  Dataset: z.object({
    dataset: z.string(),
    kind: kindSchema.nullable(),
    months: countSchema,
    first: text,
    last: text,
    flights: countSchema,
  }) satisfies z.ZodType<DatasetRow>,
  Status: z.object({
    month: text,
    state: z.enum(STATES),
    stage: text,
    flights: countSchema.nullable(),
    rejected: countSchema.nullable(),
    workflowId: text,
    error: text,
    partialThrough: text,
    missingDays: text,
    routesOnly: z.boolean().nullable(),
  }) satisfies z.ZodType<StatusRow>,
  Error: z.object({ error: z.string().describe("The command's message.") }),
};

const REFUSALS = {
  400: 'An argument is wrong.',
  401: 'The token is missing or wrong.',
  403: "The Host or Origin header is not the server's own.",
  422: 'The data cannot answer the question, or the answer has more rows than the server gives.',
  503: 'A service does not answer, or the server is too busy.',
  504: 'The answer takes longer than the server allows.',
};

const DATASET = { name: 'dataset', in: 'path', required: true, schema: { type: 'string' } };

const schemaNamed = (name: keyof typeof SCHEMAS): object => ({ $ref: `#/components/schemas/${name}` });

/** The parameters and the columns of each analysis come from its entry in the catalog. */
function openApiDocument(): object {
  const schemas = Object.entries(SCHEMAS).map(
    ([name, schema]) => [name, z.toJSONSchema(schema, { io: 'input' })] as const,
  );
  const refusals = Object.entries(REFUSALS).map(
    ([status, description]) =>
      [status, { description, content: { 'application/json': { schema: schemaNamed('Error') } } }] as const,
  );
  const queries = BUILT_IN.map(
    (analysis) => [`/api/datasets/{dataset}/query/${analysis.name}`, queryPath(analysis)] as const,
  );
  return {
    openapi: '3.1.0',
    info: {
      title: 'flightgraph',
      version: VERSION,
      description:
        'The routes under /page/ serve the explorer’s own page. They are not public, and change without notice.',
    },
    security: [{ token: [] }],
    paths: {
      '/api/datasets': listing('listDatasets', 'The rows of `flightgraph dataset list`', schemaNamed('Dataset'), []),
      '/api/datasets/{dataset}/status': listing('status', 'The rows of `flightgraph status`', schemaNamed('Status'), [
        DATASET,
      ]),
      ...Object.fromEntries(queries),
    },
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      schemas: Object.fromEntries(schemas),
      responses: Object.fromEntries(refusals),
    },
  };
}

function listing(operationId: string, summary: string, row: object, parameters: object[], otherContent = {}): object {
  const rows = {
    description: 'The rows.',
    headers: {
      [NOTES_HEADER]: {
        description: 'A JSON list of the sentences that the command writes beside the rows, if there are any.',
        schema: { type: 'string' },
      },
    },
    content: { 'application/json': { schema: { type: 'array', items: row } }, ...otherContent },
  };
  const refusals = Object.keys(REFUSALS).map(
    (status) => [status, { $ref: `#/components/responses/${status}` }] as const,
  );
  return { get: { operationId, summary, parameters, responses: { 200: rows, ...Object.fromEntries(refusals) } } };
}

function queryPath(analysis: Analysis): object {
  const { name, description, parameters, wraps, onlyFor } = analysis;
  const common = Object.entries(commonSchema.shape).map(([flag, schema]) => ({
    name: flag,
    in: 'query',
    description: schema.description,
    schema: z.toJSONSchema(schema),
  }));
  const wrapped = {
    name: 'parameters',
    in: 'query',
    description: 'The parameters of the other analysis.',
    style: 'form',
    explode: true,
    schema: { type: 'object', additionalProperties: { type: 'string' } },
  };
  return listing(
    `query-${name}`,
    onlyFor ? `${description}. For ${onlyFor} only` : description,
    rowSchema(analysis),
    [DATASET, ...parameters.map(parameterOf), ...(wraps === undefined ? [] : [wrapped]), ...common],
    { 'text/csv': { schema: { type: 'string' } } },
  );
}

/** A row has one of the shapes that the analysis declares for some kind, and for some value of a switch or a choice. */
function rowSchema(analysis: Analysis): object {
  const defaults = Object.fromEntries(analysis.parameters.map(({ name, default: preset }) => [name, preset]));
  const variations = analysis.parameters.flatMap(({ name, type, choices = [] }) =>
    (type === 'switch' ? [true] : choices).map((value) => ({ ...defaults, [name]: value })),
  );
  const schemas = (analysis.onlyFor ? [analysis.onlyFor] : KIND_NAMES)
    .flatMap((kind) => [defaults, ...variations].map((given) => declaredColumns(analysis, given, kind)))
    .map(shapeSchema);
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  return distinct.length === 1 ? at(distinct, 0) : { anyOf: distinct };
}

function shapeSchema(declared: ResultColumns): object {
  const columns = Object.entries(declared);
  const properties = columns.map(([name, { type, nullable, label, role }]): [string, object] => [
    name,
    { title: label, type: nullable ? [jsonTypeOf(type), 'null'] : jsonTypeOf(type), 'x-role': role },
  ]);
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: columns.filter(([, { needs }]) => needs === undefined).map(([name]) => name),
    additionalProperties: { type: ['string', 'number', 'boolean', 'null'] },
  };
}

function parameterOf({
  name,
  description,
  type,
  choices,
  takesColumns,
  default: preset,
  required,
  min,
  max,
}: Parameter): object {
  const types = { text: 'string', number: 'number', integer: 'integer', switch: 'boolean' };
  const schema = {
    type: types[type],
    [takesColumns ? 'examples' : 'enum']: choices,
    default: preset,
    minimum: min,
    maximum: max,
  };
  return { name, in: 'query', description, required, schema };
}
