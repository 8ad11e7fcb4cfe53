/** An index is a keyspace and a type is a table, so their names must suit folders on a disk. */
import { fromText } from '../../../cql/bytes';
import { SearchError } from '../errors';

const MAX_INDEX_BYTES = 255;
const MAX_CQL_NAME = 48;
const CQL_RULE = `up to ${MAX_CQL_NAME} letters, digits and underscores`;

const isCqlName = (name: string): boolean => /^\w+$/.test(name) && name.length <= MAX_CQL_NAME;

const badIndexName = (name: string, problem: string): SearchError =>
  new SearchError(400, 'invalid_index_name_exception', `[${name}] cannot be the name of an index: ${problem}.`);

export function checkIndexName(name: string): void {
  if (name !== name.toLowerCase()) throw badIndexName(name, 'it must be in lower case');
  if (/^[_+-]|^\.{0,2}$/.test(name)) throw badIndexName(name, 'it must not be . or .., or begin with _, - or +');
  if (/[\s\\/*?"<>|,#]/.test(name)) throw badIndexName(name, 'it must hold no space and none of \\ / * ? " < > | , #');
  if (fromText(name).length > MAX_INDEX_BYTES) throw badIndexName(name, `it is over ${MAX_INDEX_BYTES} bytes long`);
}

export function keyspaceNameFor(index: string, chosen: string | undefined): string {
  const name = chosen ?? index.replace(/[.-]/g, '_');
  if (isCqlName(name)) return name;
  throw badIndexName(index, `its keyspace would be ${name}, and that is ${CQL_RULE}. Name one with index.keyspace`);
}

export function tableNameFor(type: string): string {
  const name = type.replaceAll('-', '_');
  if (isCqlName(name) && (type === '_doc' || !type.startsWith('_'))) return name;
  const reason = `[${type}] cannot be the name of a type: it names a table, so it is ${CQL_RULE} or dashes, and only _doc begins with _.`;
  throw new SearchError(400, 'invalid_type_name_exception', reason);
}
