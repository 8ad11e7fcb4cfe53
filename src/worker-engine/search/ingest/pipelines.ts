/** A pipeline rewrites a document before it is indexed. Only writes through the search API pass through one. */
import { formatUuid } from '../../../cql/types/uuid';
import type { Moment } from '../../host/moment';
import { named } from '../../schema/lookup';
import { dateFormat } from '../dates/formats';
import { zoneNamed } from '../dates/zone';
import { timeuuidAt } from '../documents/encode';
import { choices, failingAs, illegal, malformed, unsupported } from '../errors';
import type { NamedJson, SearchState } from '../indices/state';
import {
  deepMerge,
  flagOf,
  isObject,
  type Json,
  type JsonObject,
  objectAt,
  objectOf,
  objectWith,
  onlyMember,
  optionalText,
  printJson,
  readJson,
  shown,
  stepsOf,
  textOf,
  textsOf,
} from '../json';
import { dateText } from '../mapping/values';

/** The document's own fields, with `_index`, `_type`, `_id` and `_ingest` beside them. */
type Ingested = JsonObject;
type Processor = (document: Ingested, moment: Moment) => Ingested;
export type Pipeline = readonly Processor[];

export interface Incoming {
  readonly index: string;
  readonly type: string;
  readonly id: string | undefined;
  readonly source: JsonObject;
}

const ISO = dateFormat('date_optional_time');
const NAMED_FORMATS = new Map([
  ['ISO8601', 'date_optional_time'],
  ['UNIX', 'epoch_second'],
  ['UNIX_MS', 'epoch_millis'],
]);
/** A few processors that each double a field would otherwise use up the memory. */
const MAX_FILLED = 2 ** 20;
const parsed = new WeakMap<NamedJson, Pipeline>();

const bare = (path: string): string => path.replace(/^_source\./, '');

const valueAt = (document: Ingested, path: string): Json | undefined =>
  stepsOf(bare(path)).reduce<Json | undefined>(
    (json, step) => (isObject(json) ? json.get(step) : Array.isArray(json) ? json[Number(step)] : undefined),
    document,
  );

/** Setting null first makes an object replace the old one, and not merge with it. */
const withValue = (document: Ingested, path: string, value: Json): Ingested =>
  deepMerge(deepMerge(document, objectAt(bare(path), null)), objectAt(bare(path), value));

/** As in Elasticsearch, `{{a}}` is escaped as in a JSON string, and `{{{a}}}` is not. */
function fillText(template: string, document: Ingested): string {
  let length = 0;
  return template.replace(/\{\{\{([^{}]+)\}\}\}|\{\{([^{}]+)\}\}/g, (_, raw?: string, escaped?: string) => {
    const value = valueAt(document, (raw ?? escaped ?? '').trim()) ?? '';
    const text = typeof value === 'string' ? value : printJson(value);
    if ((length += text.length) > MAX_FILLED) throw illegal(`[set] fills in at most ${MAX_FILLED} characters.`);
    return raw ? text : JSON.stringify(text).slice(1, -1);
  });
}

function fill(json: Json, document: Ingested): Json {
  if (Array.isArray(json)) return json.map((item) => fill(item, document));
  if (isObject(json)) return new Map([...json].map(([key, item]) => [fillText(key, document), fill(item, document)]));
  return typeof json === 'string' ? fillText(json, document) : json;
}

function setProcessor(json: Json): Processor {
  const options = objectOf(json, 'set', ['field', 'value', 'override', 'tag']);
  const [field, value] = [textOf(options.get('field'), 'field'), options.get('value')];
  const overrides = flagOf(options.get('override'), 'override', true);
  if (value === undefined) throw malformed('[set] needs a [value].');
  return (document) => {
    const path = fillText(field, document);
    const isKept = !overrides && (valueAt(document, path) ?? null) !== null;
    return isKept ? document : withValue(document, path, fill(value, document));
  };
}

/** In hex, 2^62 plus the seconds, and then the nanoseconds. Atomic time was ten seconds ahead when it began. */
function parseTai64n(text: string): number | undefined {
  const [, seconds, nanos] = /^@?4([\da-f]{15})([\da-f]{8})$/i.exec(text) ?? [];
  return seconds ? (parseInt(seconds, 16) - 10) * 1000 + Math.floor(parseInt(nanos, 16) / 1e6) : undefined;
}

function timeuuidProcessor(json: Json): Processor {
  const options = objectOf(json, 'timeuuid', ['field', 'target_field', 'formats', 'timezone', 'tag']);
  const field = textOf(options.get('field'), 'field');
  const target = optionalText(options, 'target_field') ?? '@timestamp';
  const zone = zoneNamed(optionalText(options, 'timezone'));
  const names = textsOf(options.get('formats'), 'formats');
  if (names.length === 0) throw malformed('[timeuuid] needs [formats], such as ["ISO8601"].');
  const parsers = names.map((name) =>
    name === 'TAI64N' ? parseTai64n : dateFormat(NAMED_FORMATS.get(name) ?? name).parse,
  );
  const parse = (text: string): number | undefined =>
    parsers.reduce<number | undefined>((millis, next) => millis ?? next(text, zone), undefined);
  return (document, moment) => {
    const value = valueAt(document, field);
    if (value === undefined) throw illegal(`The document has no field [${field}] to make a timeuuid from.`);
    const millis = value === null ? moment.millis : parse(dateText(value));
    if (millis === undefined)
      throw illegal(`[${field}] is ${shown(value)}, which is no date in ${names.join(' or ')}.`);
    return withValue(document, target, formatUuid(timeuuidAt(millis, moment.random)));
  };
}

const PROCESSORS = new Map([
  ['set', setProcessor],
  ['timeuuid', timeuuidProcessor],
]);

export function parsePipeline(json: Json | undefined): Pipeline {
  const processors = objectOf(json, 'pipeline', ['description', 'version', 'processors']).get('processors');
  if (!Array.isArray(processors)) throw malformed('A pipeline needs an array of [processors].');
  return processors.map((processor) => {
    const [name, options] = onlyMember(processor, 'processors');
    const make = PROCESSORS.get(name);
    if (!make) throw unsupported(`The processor [${name}]`, choices(name, [...PROCESSORS.keys()]));
    return make(options);
  });
}

export function pipelineNamed(state: SearchState, name: string): Pipeline {
  const saved = named(state.pipelines, name);
  if (!saved) throw illegal(`There is no pipeline [${name}]. Define it with PUT /_ingest/pipeline/${name}.`);
  const pipeline = parsed.get(saved) ?? parsePipeline(readJson(saved.json));
  parsed.set(saved, pipeline);
  return pipeline;
}

export const ingestDetails = (moment: Moment): JsonObject => objectWith({ timestamp: ISO.print(moment.millis) });

export function runPipeline(pipeline: Pipeline, { index, type, id, source }: Incoming, moment: Moment): Incoming {
  const about = objectWith({ _index: index, _type: type, _id: id ?? null, _ingest: ingestDetails(moment) });
  const document = failingAs('illegal_argument_exception', '', () =>
    pipeline.reduce((current, process) => process(current, moment), new Map([...source, ...about])),
  );
  if (document.has('_routing'))
    throw unsupported('[_routing]', 'The partition key, in the _id, decides where a row goes.');
  return {
    index: textOf(document.get('_index'), '_index'),
    type: textOf(document.get('_type'), '_type'),
    id: document.get('_id') === null ? undefined : optionalText(document, '_id'),
    source: new Map([...document].filter(([key]) => !about.has(key))),
  };
}
