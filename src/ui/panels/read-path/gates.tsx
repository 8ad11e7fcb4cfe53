import type { ReactElement } from 'react';
import { clip, focusable, Picture, plural, usePanel, useTip } from '../kit';
import { GATES, type Track } from './tracks';

const HEAD = 28;
const LINE = 38;
const MOST_TRACKS = 10;

/** With many files, those that stopped for one reason share a line, and so do the oldest of those that were read. */
function folded(tracks: readonly Track[]): Track[] {
  if (tracks.length <= MOST_TRACKS) return [...tracks];
  const groups = new Map<string, Track[]>();
  let read = 0;
  for (const track of tracks) {
    const name =
      track.source === 'memtable' || (!track.stop && read++ < 4) ? track.source : (track.stop?.reason ?? 'read');
    groups.set(name, [...(groups.get(name) ?? []), track]);
  }
  return [...groups.values()].map((group) => {
    if (group.length === 1) return group[0];
    const [{ stop, passed }] = group;
    const detail = group.map(({ source }) => source).join(', ');
    return {
      source: plural(group.length, 'file'),
      passed: passed.map((gate) => gate && { detail }),
      stop: stop && { ...stop, detail },
    };
  });
}

/** Each source is a line that runs through the gates until one stops it, or else on into the merge. */
export function Gates({ tracks: all }: { tracks: readonly Track[] }): ReactElement {
  const { actions } = usePanel();
  const tip = useTip();
  const tracks = folded(all);
  const height = HEAD + tracks.length * LINE + 26;
  const firstRead = tracks.findIndex(({ stop }) => !stop);
  const yOf = (n: number): number => HEAD + n * LINE + 14;
  return (
    <Picture label="Each memtable and SSTable, and how far the read went in it" height={height}>
      {(width) => {
        const left = 66;
        const bus = width - 6;
        const step = (bus - 8 - left) / GATES.length;
        const xOf = (gate: number): number => left + step * (gate + 0.5);
        const isNarrow = step < 74;
        return (
          <>
            {GATES.map(({ name, short, about, panel }, gate) => (
              <g key={name} {...tip(about)} {...focusable(`${name}. ${about}`, () => actions.openPanel(panel))}>
                <rect x={xOf(gate) - step / 2 + 1} y={0} width={step - 2} height={22} rx={4} fill="var(--sunken)" />
                <text
                  className={isNarrow ? 'small' : ''}
                  x={xOf(gate)}
                  y={15}
                  textAnchor="middle"
                  fontWeight={step < 92 ? 400 : 600}
                  letterSpacing={isNarrow ? -0.6 : 0}
                >
                  {isNarrow ? short : name}
                </text>
              </g>
            ))}
            {tracks.map(({ source, generation, passed, stop, note }, n) => {
              const y = yOf(n);
              const open = (gate: number): void =>
                actions.openPanel(GATES[gate].panel, generation === undefined ? undefined : { generation });
              return (
                <g key={source + n} className={stop ? 'tone-skipped' : 'tone-accent'} data-track={source}>
                  <text className={stop ? 'code soft' : 'code'} y={y + 4}>
                    {source}
                  </text>
                  <path
                    className="stroke"
                    d={stop ? `M${left} ${y}H${xOf(stop.gate)}` : `M${left} ${y}H${bus - 8}q8 0 8 8`}
                  />
                  {note && (
                    <text className="small soft" x={left + 8} y={y + 16}>
                      {note}
                    </text>
                  )}
                  {passed.map(
                    (passage, gate) =>
                      passage && (
                        <g
                          key={gate}
                          {...tip(passage.detail)}
                          {...focusable(`${source}, ${GATES[gate].name}: ${passage.detail}`, () => open(gate))}
                        >
                          <circle cx={xOf(gate)} cy={y} r={12} fill="transparent" />
                          <circle className="solid" cx={xOf(gate)} cy={y} r={4.5} />
                          {passage.figure && (
                            <text className="small soft" x={xOf(gate)} y={y + 18} textAnchor="middle">
                              {isNarrow && gate < 5 ? passage.figure.split(' ')[0] : passage.figure}
                            </text>
                          )}
                        </g>
                      ),
                  )}
                  {stop && (
                    <g
                      {...tip(stop.detail)}
                      {...focusable(`${source} skipped: ${stop.reason}. ${stop.detail}`, () =>
                        source === 'memtable' ? actions.openPanel('storage') : open(stop.gate),
                      )}
                    >
                      <circle cx={xOf(stop.gate)} cy={y} r={8} fill="var(--surface)" stroke="var(--ink)" />
                      <path d={`M${xOf(stop.gate) - 3} ${y - 3}l6 6m0 -6l-6 6`} stroke="var(--ink)" strokeWidth={1.5} />
                      <text x={xOf(stop.gate) + 14} y={y + 4}>
                        {clip(stop.reason, Math.floor((bus - xOf(stop.gate) - 16) / 5.9))}
                      </text>
                    </g>
                  )}
                </g>
              );
            })}
            {firstRead >= 0 && (
              <g className="tone-accent">
                <path
                  className="stroke"
                  d={`M${bus} ${yOf(firstRead) + 8}V${height - 24}q0 8 -8 8H28q-8 0 -8 8v6m-4 -5l4 5l4 -5`}
                />
              </g>
            )}
          </>
        );
      }}
    </Picture>
  );
}
