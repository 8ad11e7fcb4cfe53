import { type ReactElement, useState } from 'react';
import type { IndexAddress } from '../../../worker-engine/inspect/support/index-at';
import type { AnalysisStep } from '../../../worker-engine/trace/index-events';
import { CHAR_WIDTH, Controls, Picture, Section, TextField, clip, useInspect } from '../kit';

const SAMPLE = 'The riders Climbed hills';
const LABEL_WIDTH = 128;
const ROW_HEIGHT = 26;
const LONGEST_WORD = 40;

/** A column for each word, and a row for each stage. */
function Stages({ stages, text }: { stages: readonly AnalysisStep[]; text: string }): ReactElement {
  const widths = stages[0].words.map(
    (_, n) => 12 + CHAR_WIDTH * Math.min(LONGEST_WORD, Math.max(...stages.map(({ words }) => words[n]?.length ?? 0))),
  );
  const xOf = (column: number): number => widths.slice(0, column).reduce((x, width) => x + width + 4, LABEL_WIDTH);
  return (
    <Picture
      label="The text after each stage of the analyzer"
      height={stages.length * ROW_HEIGHT}
      minWidth={xOf(widths.length)}
    >
      {() =>
        stages.map(({ name, words }, row) => (
          <g key={name} transform={`translate(0 ${2 + row * ROW_HEIGHT})`} data-testid="stage">
            <text className="soft" y={14}>
              {name}
            </text>
            {words.map((word, n) => {
              const before = row > 0 ? stages[row - 1].words[n] : words.length === 1 ? text : word;
              if (before === null) return null;
              const tone = word === null ? 'skipped' : word === before ? 'plain' : 'accent';
              return (
                <g key={n} className={`tone-${tone}`} data-word={word ?? undefined}>
                  <rect className={`mark tone-${tone}`} x={xOf(n)} width={widths[n]} height={20} rx={2} />
                  <text
                    className={`code postings-term${word === null ? ' soft postings-dropped' : ''}`}
                    x={xOf(n) + 6}
                    y={14}
                  >
                    {clip(word ?? before, LONGEST_WORD)}
                  </text>
                </g>
              );
            })}
          </g>
        ))
      }
    </Picture>
  );
}

export function Analyzer({ address }: { address: IndexAddress }): ReactElement {
  const [text, setText] = useState(SAMPLE);
  const { data } = useInspect('postings-analysis', { ...address, text });
  return (
    <Section title="How text becomes terms">
      <Controls>
        <TextField label="Try a text" value={text} onChange={setText} size={32} />
      </Controls>
      {data && data.length > 1 && <Stages text={data[0].words[0] ?? ''} stages={data.slice(1)} />}
    </Section>
  );
}
