import { type ReactElement, useEffect, useId, useRef, useState } from 'react';
import type { Preview } from '../../worker-engine/shell/copy/preview';
import type { Visit } from '../app/workspace';
import { Button, Select, TextField } from '../design/controls';
import { formatCount, plural } from '../design/numbers';
import { Note } from '../panels/kit/parts';
import { tablesOf } from '../schema/tables';
import { hasFailed } from '../state/result-log';
import { useStore } from '../state/store';
import { BadRows } from './bad-rows';
import { firstPlan, keyOf, obstacleTo, type Plan, scriptOf } from './import-plan';
import { PreviewTable } from './preview-table';
import './files.css';

/** The last preview stays in view while the next is made. */
function usePreview({ connection }: Visit, path: string, plan: Plan): { preview?: Preview; isStale: boolean } {
  const { table, types, key, options } = plan;
  const [latest, setLatest] = useState<{ preview?: Preview; of: readonly unknown[] }>({ of: [] });
  useEffect(() => {
    let isWanted = true;
    const request = { path, table, types, options, key: key ? [...key.partition, ...key.clustering] : [] };
    void connection
      .call((workbench) => workbench.previewImport(request))
      .catch(({ message }: Error): Preview => ({
        columns: [],
        rows: [],
        badRows: [],
        notes: [],
        error: { code: 0, message },
      }))
      .then((preview) => isWanted && setLatest({ preview, of: [table, types, key, options] }));
    return () => void (isWanted = false);
  }, [connection, path, table, types, key, options]);
  return { preview: latest.preview, isStale: [table, types, key, options].some((part, at) => part !== latest.of[at]) };
}

function Findings({ preview: { counts, notes, badRows } }: { preview: Preview }): ReactElement | null {
  if (!counts) return null;
  const { good, bad, repeated, isAll } = counts;
  const rows = `${isAll ? 'the' : 'the first'} ${plural(good + bad, 'row')}`;
  return (
    <>
      <p role="status">
        {bad === 0
          ? `${isAll ? plural(good, 'row') : `The first ${plural(good, 'row')}`} can be imported.`
          : `Of ${rows}, ${formatCount(bad)} would be left out.`}{' '}
        <span className="soft">{notes.join(' ')}</span>
      </p>
      {repeated > 0 && (
        <Note tone="expired">
          Of {rows}, {formatCount(repeated)} would overwrite an earlier one with the same primary key.
        </Note>
      )}
      <BadRows rows={badRows} total={bad} />
    </>
  );
}

interface ImportDialogProps {
  readonly visit: Visit;
  readonly file: string;
  readonly onClose: () => void;
}

export default function ImportDialog({ visit, file, onClose }: ImportDialogProps): ReactElement {
  const { session, draft } = visit.desk;
  const { schema } = useStore(session.overview);
  const [plan, setPlan] = useState(() => firstPlan(file, schema, session.shell.get()?.keyspace));
  const { preview, isStale } = usePreview(visit, file, plan);
  const dialog = useRef<HTMLDialogElement>(null);
  const title = useId();
  useEffect(() => dialog.current?.showModal(), []);

  const change = (changes: Partial<Plan>): void => setPlan({ ...plan, ...changes });
  const setOption = (name: string, value: string): void => change({ options: { ...plan.options, [name]: value } });
  const answers = Object.entries(plan.options).filter(([name]) => name !== 'header');
  const obstacle = preview?.counts && obstacleTo(plan, preview, schema);
  const isReady = preview?.counts !== undefined && preview.counts.good > 0 && !obstacle && !isStale;
  const { question, error } = preview ?? {};

  const run = async (): Promise<void> => {
    if (!preview) return;
    const script = scriptOf(plan, preview, schema, file);
    // Until the dialog has closed, the editor is inert and takes no text.
    dialog.current?.close();
    draft.append(script);
    await session.run(script, { offset: draft.text.get().lastIndexOf(script) });
    // What went wrong matters more than the rows of the SELECT after it.
    const failure = session.log.results.get().find((it) => it.run === session.summary.get()?.run && hasFailed(it));
    if (failure) session.log.select(failure.id);
  };

  return (
    <dialog ref={dialog} className="import-dialog" aria-labelledby={title} aria-busy={isStale} onClose={onClose}>
      <h2 id={title}>Import {file}</h2>
      <div className="import-body">
        <div className="controls">
          <Select
            label="Into"
            value={plan.table}
            options={[
              { value: undefined, label: 'A new table' },
              ...tablesOf(schema).flatMap(({ reference, isView }) =>
                isView ? [] : { value: reference, label: reference },
              ),
            ]}
            onChange={(table) =>
              change({ table, options: Object.fromEntries(answers.filter(([name]) => name !== 'skipcols')) })
            }
          />
          {plan.table === undefined && (
            <>
              <TextField
                label="Keyspace"
                size={12}
                value={plan.keyspace}
                onChange={(keyspace) => change({ keyspace })}
              />
              <TextField label="Table" size={16} value={plan.name} onChange={(name) => change({ name })} />
            </>
          )}
          {preview?.format === 'csv' && (
            <label className="field">
              <input
                type="checkbox"
                checked={plan.options.header ? plan.options.header === 'true' : preview.hasHeader}
                onChange={({ target }) =>
                  change({
                    options: { ...plan.options, header: String(target.checked) },
                    key: undefined,
                    types: new Map(),
                  })
                }
              />
              The file has a header
            </label>
          )}
          {answers.length > 0 && <Button onClick={() => change({ options: {} })}>Ask again</Button>}
        </div>
        {!preview && <progress aria-label="Reading the file" />}
        {error && (
          <p className="note tone-tombstone" role="alert">
            {error.message} {error.hint}
          </p>
        )}
        {question && (
          <div className="note tone-expired question" role="alert">
            <p>
              {question.text} {question.option === 'skipcols' ? '' : 'Which is right?'}
            </p>
            <div className="controls">
              {question.answers.map(({ value, meaning }) => (
                <Button key={value} onClick={() => setOption(question.option, value)}>
                  <span className="one-line">{meaning}</span>
                  {question.option === 'encoding' && <span className="soft">{value}</span>}
                </Button>
              ))}
            </div>
          </div>
        )}
        {preview && preview.columns.length > 0 && <PreviewTable preview={preview} plan={plan} change={change} />}
        {preview && <Findings preview={preview} />}
      </div>
      <div className="controls">
        <p className="soft spacer">
          {obstacle || (preview?.counts && plan.table === undefined && describeKey(plan, preview))}
        </p>
        <Button onClick={() => dialog.current?.close()}>Cancel</Button>
        <Button kind="primary" disabled={!isReady} onClick={() => void run()}>
          Import rows
        </Button>
      </div>
    </dialog>
  );
}

function describeKey(plan: Plan, preview: Preview): string {
  const { partition, clustering } = keyOf(plan, preview);
  return `Rows are looked up by ${partition.join(' and ')}${clustering.length > 0 ? `, and sorted by ${clustering.join(', then ')}` : ''}.`;
}
