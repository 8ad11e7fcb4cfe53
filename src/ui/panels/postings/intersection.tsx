import { type ReactElement, useState } from 'react';
import type { PostingView } from '../../../worker-engine/trace/index-events';
import { Button, Controls, Legend, Note, Picture, Slider, formatCompact, plural } from '../kit';
import { BOX_HEIGHT, KeyBox, boxWidth } from './key-box';
import { type Search, type Step, listName, postingText, verdictOn } from './search';

const LABEL_WIDTH = 64;
const LANE_HEIGHT = 38;
const LANES_DRAWN = 6;
const FEWEST_COLUMNS = 8;
const NOTES_SHOWN = 2;
const SIGNS = { kept: '✓', dropped: '✗', unknown: '?' };
const TONES = { kept: 'live', dropped: 'tombstone', unknown: 'skipped' } as const;

interface Placed extends Step {
  /** One past the last column, for a list that has run out. */
  readonly column: number;
  /** Where the same list stood before; -1 at its start. */
  readonly from: number;
}

/** Steps only go forwards, so each new posting opens the next column. */
function place(steps: readonly Step[]): Placed[] {
  const columnOf = new Map<string, number>();
  const stood = new Map<number, number>();
  return steps.map((step) => {
    const name = step.at ? postingText(step.at) : '';
    const column = columnOf.get(name) ?? columnOf.size;
    const from = stood.get(step.list) ?? -1;
    columnOf.set(name, column);
    stood.set(step.list, column);
    return { ...step, column, from };
  });
}

function narrate({ list, at, skipped, agreed }: Step, lists: number): string {
  const name = `List ${listName(list)}`;
  if (!at) return `${name} has no more keys, so the search is over.`;
  const move = skipped > 0 ? `jumps over ${plural(skipped, 'key')} to` : 'moves to';
  const outcome =
    lists === 1 ? '' : agreed ? ' Every list has it, so it is a candidate.' : ' The next list must catch up.';
  return `${name} ${move} ${postingText(at)}.${outcome}`;
}

function summarize({ steps, isCut, skipped }: Search): string {
  if (!isCut) return '';
  const jumps =
    skipped > 0 ? ` In all, the lists jumped over ${plural(skipped, 'key')} without reading their rows.` : '';
  return `These are the first ${steps.length} steps.${jumps}`;
}

interface LanesProps {
  readonly search: Search;
  readonly steps: readonly Placed[];
  /** How many steps have been taken; undefined shows them all, from the start. */
  readonly taken: number | undefined;
  readonly width: number;
}

const laneCount = ({ lookups }: Search): number => Math.min(LANES_DRAWN, lookups.length);
const laneY = (lane: number): number => 16 + lane * LANE_HEIGHT;
const candidatesOf = (steps: readonly Placed[]): (Placed & { at: PostingView })[] =>
  steps.filter((step): step is Placed & { at: PostingView } => step.agreed && step.at !== null);

function Lanes({ search, steps, taken, width }: LanesProps): ReactElement {
  const lanes = laneCount(search);
  const columns = (steps.at(-1)?.column ?? 0) + 1;
  const room = width - LABEL_WIDTH - 14;
  const gap = lanes > 1 ? 16 : 6;
  const namedWidth = Math.max(
    28,
    boxWidth(
      steps.flatMap(({ at }) => at ?? []),
      13,
    ),
  );
  // The shape of the search matters more than the names, which hovering and stepping still give.
  const isNamed = Math.min(columns, FEWEST_COLUMNS) * (namedWidth + gap) <= room || namedWidth < 40;
  const keyWidth = isNamed ? namedWidth : 18;
  const pitch = Math.min(keyWidth + 56, Math.max(keyWidth + gap, room / columns));
  const fitting = Math.max(1, Math.floor(room / pitch + 0.01));
  const current = taken === undefined ? undefined : steps[taken - 1];
  const first = Math.max(0, ((current ?? candidatesOf(steps)[0])?.column ?? 0) - fitting + 1);
  const xOf = (column: number): number => LABEL_WIDTH + (column - first + 1) * pitch - keyWidth;
  const shown = steps.slice(0, taken).filter(({ column }) => column >= first && column < first + fitting);
  const bottom = laneY(lanes);

  return (
    <>
      {Array.from({ length: lanes + 1 }, (_, lane) => (
        <g key={lane}>
          <text className="soft" y={laneY(lane) + 14}>
            {lane < lanes ? `list ${listName(lane)}` : 'real row'}
          </text>
          <path className="rule" d={`M${LABEL_WIDTH - 8} ${laneY(lane) + 10}H${width - 14}`} />
          {first + fitting < columns && (
            <text className="soft" x={width} y={laneY(lane) + 13} textAnchor="end">
              …
            </text>
          )}
        </g>
      ))}
      {candidatesOf(shown).map(({ column, at }, n) => {
        const { outcome, why } = verdictOn(search, at);
        return (
          <g key={n} data-testid={outcome}>
            <path
              className="stroke tone-accent"
              d={`M${xOf(column) + keyWidth / 2} ${laneY(0) + BOX_HEIGHT}V${bottom}`}
            />
            <KeyBox
              posting={at}
              x={xOf(column)}
              y={bottom}
              width={keyWidth}
              tone={TONES[outcome]}
              sign={SIGNS[outcome]}
              note={why}
            />
          </g>
        );
      })}
      {shown
        .filter(({ list }) => list < lanes)
        .map((step, n) => {
          const { list, at, column, from, skipped } = step;
          const [x, y] = [xOf(column), laneY(list)];
          const start = from < first ? LABEL_WIDTH - 8 : xOf(from) + keyWidth - 4;
          const isCandidate = shown.some((other) => other.agreed && other.column === column);
          return (
            <g key={n}>
              {skipped > 0 && (
                <g className="tone-skipped" data-testid="jump">
                  <path
                    className="stroke postings-jump"
                    d={`M${start} ${y + 2}Q${(start + x + 4) / 2} ${y - 8} ${x + 4} ${y + 2}`}
                  />
                  <text className="small toned" x={(start + x + 4) / 2} y={y - 6} textAnchor="middle">
                    {x - start > 44 && 'skips '}
                    {formatCompact(skipped)}
                  </text>
                </g>
              )}
              {at ? (
                <KeyBox
                  posting={at}
                  x={x}
                  y={y}
                  width={keyWidth}
                  tone={isCandidate ? 'accent' : 'partition'}
                  sign={isNamed ? undefined : ''}
                />
              ) : (
                <text className="soft postings-end" x={x + keyWidth / 2} y={y + 14} textAnchor="middle">
                  end
                </text>
              )}
              {step === current && (
                <rect className="stroke" x={x - 3} y={y - 3} width={keyWidth + 6} height={BOX_HEIGHT + 6} rx={6} />
              )}
            </g>
          );
        })}
    </>
  );
}

/** The lists side by side in token order, as the search walked them, and under them what each candidate came to. */
export function Intersection({ search }: { search: Search }): ReactElement {
  const [taken, setTaken] = useState<number>();
  const steps = place(search.steps);
  const lists = search.lookups.length;
  const dropped = candidatesOf(steps)
    .map(({ at }) => ({ at, ...verdictOn(search, at) }))
    .filter(({ outcome }) => outcome === 'dropped');
  const at = taken ?? steps.length;
  return (
    <>
      <Picture
        label="The lists of keys in token order, and what became of each candidate"
        height={laneY(laneCount(search)) + BOX_HEIGHT + 4}
      >
        {(width) => <Lanes search={search} steps={steps} taken={taken} width={width} />}
      </Picture>
      {dropped.slice(0, NOTES_SHOWN).map(({ at: posting, why }, n) => (
        <Note key={n} tone="tombstone">
          <strong>✗ Key {postingText(posting)}</strong> was dropped. {why}
        </Note>
      ))}
      {steps.length > 1 && (
        <Controls>
          <Button onClick={() => setTaken(taken === undefined || taken === steps.length ? 1 : taken + 1)}>
            {taken === undefined || taken === steps.length ? 'Step through' : 'Next step'}
          </Button>
          <Slider
            label="Step"
            min={1}
            max={steps.length}
            value={at}
            onChange={setTaken}
            format={(step) => `${step} of ${steps.length}`}
          />
        </Controls>
      )}
      <p className="postings-small" role="status">
        {taken !== undefined ? narrate(steps[taken - 1], lists) : summarize(search)}
      </p>
      <Legend
        items={[
          { label: 'key', tone: 'partition' },
          { label: lists > 1 ? 'in every list' : 'candidate', tone: 'accent' },
          ...(search.skipped > 0
            ? [
                {
                  label: 'keys skipped',
                  tone: 'skipped' as const,
                  shape: <path className="stroke postings-jump" d="M0 9Q7 0 14 9" />,
                },
              ]
            : []),
          { label: '✓ matches', tone: 'live' },
          { label: '✗ dropped', tone: 'tombstone' },
        ]}
      />
    </>
  );
}
