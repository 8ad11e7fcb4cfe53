/** The COPY command. Like cqlsh's, it is a client: it reads and writes with ordinary statements. */
import { CqlError, fromErrorData, invalid, toErrorData } from '../../../cql/errors';
import { splitInlineRows } from '../../../cql/script/split';
import { didYouMean } from '../../../cql/suggest';
import { type CopyCommand, copyCommand } from '../../../cql/syntax/parse-transfers';
import { parseWith } from '../../../cql/syntax/parser';
import { layoutOf, type TableLayout } from '../table-layout';
import type { TransferAnswer, TransferHost } from '../transfer';
import { copyFrom, type Source } from './copy-from';
import { copyTo } from './copy-to';
import type { Wanted } from './match-columns';
import { type CopyOptions, readOptions } from './options';
import { Ambiguity, optionText } from './question';
import { textOf } from './sheet';

function wantedBy({ columns }: CopyCommand, table: TableLayout, { skipcols }: CopyOptions): Wanted {
  if (!columns) return { isListed: false, fields: table.columns.map((column) => ({ name: column.name, column })) };
  const known = table.columns.map(({ name }) => name);
  const fields = columns.map((given, at) => {
    const { name, span } = given;
    const column = table.columns[known.indexOf(name)];
    if (!column && !skipcols?.includes(name))
      throw invalid(`The table ${table.name} has no column ${name}.`, didYouMean(given, known));
    if (column && columns.findIndex((other) => other.name === name) < at)
      throw invalid(`The column ${name} is listed twice.`, { span });
    return { name, column };
  });
  return { isListed: true, fields };
}

async function sourcesOf(
  { files, currentFile }: TransferHost,
  path: string,
  { encoding }: CopyOptions,
): Promise<Source[]> {
  if (!files?.open)
    throw invalid('COPY cannot reach any files from here.', {
      hint: 'COPY FROM STDIN takes the rows from the script.',
    });
  const open = files.open.bind(files);
  // A list of names is parted by commas, but one name may hold a comma too.
  const found = await open(path, currentFile).catch(async (error: unknown) => {
    if (!path.includes(',')) throw error;
    return (await Promise.all(path.split(',').map((part) => open(part.trim(), currentFile)))).flat();
  });
  const sources: Source[] = [];
  for (const file of found) sources.push({ name: file.name, text: await textOf(file, encoding ?? files.encoding) });
  return sources;
}

/** Each answer becomes an edit to the command. */
function asked(error: Ambiguity, { options, end }: CopyCommand): TransferAnswer {
  const { question } = error;
  const given = options.find(({ name }) => name === question.option);
  const fixes = question.answers.map(({ value, meaning }) => ({
    title: meaning,
    span: given?.span ?? { start: end, end },
    text: (given ? '' : options.length > 0 ? ' AND ' : ' WITH ') + optionText(question.option, value),
  }));
  return { error: toErrorData(error), transfer: { fixes } };
}

export async function copy(text: string, host: TransferHost): Promise<TransferAnswer> {
  const { statement, rows } = splitInlineRows(text);
  const command = parseWith(statement, copyCommand);
  const {
    direction,
    path,
    table: { span },
  } = command;
  const given = readOptions(command);
  const guards = host.files?.guardsFormulas && path !== null;
  if (guards && direction === 'to' && given.spreadsheet === false) {
    throw invalid('A CSV file from the page is always guarded against formulas.', {
      hint: 'A .json file holds text exactly as it is.',
    });
  }
  const options = guards ? { spreadsheet: true, ...given } : given;
  const table = await layoutOf(host, statement.slice(span.start, span.end)).catch((error: unknown) => {
    // Its places count from the start of a statement that the user never saw.
    throw error instanceof CqlError ? fromErrorData({ ...toErrorData(error), span, fix: undefined }) : error;
  });
  const wanted = wantedBy(command, table, options);
  if (direction === 'to')
    return copyTo(
      host,
      table,
      wanted.fields.flatMap(({ column }) => column ?? []),
      path,
      options,
    );
  try {
    const sources = path === null ? [{ name: 'STDIN', text: rows }] : await sourcesOf(host, path, options);
    return await copyFrom(host, table, wanted, sources, options);
  } catch (error) {
    if (error instanceof Ambiguity) return asked(error, command);
    throw error;
  }
}
